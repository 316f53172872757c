#include <nlohmann/json.hpp>

#include "testbench/cli/size/sizing_report.h"
#include "testbench/support/text/safe_values.h"

namespace is31sim::sizing {
namespace {

using json = nlohmann::ordered_json;

template <typename Value>
json or_null(const std::optional<Value>& value) {
  return value ? json(*value) : json();
}

json limit_json(const std::optional<binding_limit>& limit) {
  return limit ? json(limit_name(*limit)) : json();
}

void add_chip_power(json& fields, const board_sizing& sized, const power_sizing& power, int chip) {
  const chip_load& load = power.loads[chip];
  const fitting_rext& rext = power.rext[chip];
  fields["average_ma"] = load.average_ma;
  fields["peak_ma"] = load.peak_ma;
  fields["power_mw"] = load.power_mw;
  fields["junction_celsius"] = load.junction_celsius;
  fields["min_vcc_volts"] = power.least_vcc_volts[chip];
  fields["min_rext_ohms"] = or_null(rext.ohms);
  fields["e96_rext_ohms"] = rext.ohms ? json(text::e96_at_least(*rext.ohms)) : json();
  fields["rext_limit"] = limit_json(rext.limit);
  fields["max_gcc"] = sized.has_gcc(chip) ? or_null(power.gcc.value) : json();
}

void add_board_power(json& fields, const power_sizing& power) {
  fields["average_ma"] = power.average_ma();
  fields["peak_ma"] = power.peak_ma();
  fields["fits_as_given"] = !power.broken;
  fields["max_pwm"] = or_null(power.pwm.value);
  fields["pwm_limit"] = limit_json(power.pwm.limit);
}

json chip_json(const board_sizing& sized, const model::chip_setup& chip) {
  const model::part_info& part = model::info(chip.id);
  json fields;
  fields["name"] = chip.name;
  fields["part"] = part.name;
  fields["rext_ohms"] = part.has(model::feature::rext_pin) ? json(chip.rext_ohms()) : json();
  add_chip_power(fields, sized, sized.typical, chip.index);
  add_chip_power(fields["worst_case"], sized, sized.worst, chip.index);
  fields["step_ma"] = sized.step_ma(chip.index);
  for (const scan_figures& scan : sized.scans[chip.index]) {
    json& setting = fields["pwm_settings"].emplace_back();
    setting["pwm_hz"] = scan.nominal_hz;
    setting["flash_hz"] = scan.flash_hz;
    setting["audible"] = scan.is_audible;
    setting["min_exposure_s"] = model::to_seconds(scan.shortest_exposure);
    setting["min_capacitance_farads"] = scan.capacitance_farads;
  }
  return fields;
}

json bus_json(const board_sizing& sized, const bus_sizing& bus) {
  const std::optional<double> farads = bus.spec.capacitance_farads;
  const std::optional<double> rate = sized.wanted.frames_per_s;
  const clocked_bus* const needed = rate ? bus.clock_for(*rate) : nullptr;
  json fields;
  fields["number"] = bus.spec.number;
  fields["clock_hz"] = bus.as_given.clock_hz;
  fields["max_clock_hz"] = bus.max_clock_hz;
  fields["capacitance_farads"] = or_null(farads);
  fields["min_pull_up_ohms"] = bus.as_given.min_pull_up_ohms;
  fields["max_pull_up_ohms"] = farads ? json(bus.as_given.max_pull_up_ohms(*farads)) : json();
  fields["max_frames_per_s"] = or_null(bus.as_given.frames_per_s);
  fields["min_clock_hz"] = needed != nullptr ? json(needed->clock_hz) : json();
  return fields;
}

}  // namespace

std::string sizing_json(const board_sizing& sized) {
  json fields;
  fields["format"] = "is31sim-sizing";
  fields["version"] = 1;
  fields["budget_ma"] = or_null(sized.budget_ma);
  fields["frames_per_s"] = or_null(sized.wanted.frames_per_s);
  fields["ripple_volts"] = sized.wanted.ripple_volts;
  add_board_power(fields, sized.typical);
  add_board_power(fields["worst_case"], sized.worst);
  for (const model::chip_setup& chip : sized.chips) {
    fields["chips"].push_back(chip_json(sized, chip));
  }
  for (const bus_sizing& bus : sized.buses) {
    fields["buses"].push_back(bus_json(sized, bus));
  }
  fields["unmet"] = json::array();
  for (const unmet_wish& unmet : sized.unmet) {
    json& entry = fields["unmet"].emplace_back();
    entry["limit"] = unmet.limit;
    entry["why"] = unmet.why;
  }
  return fields.dump(2) + "\n";
}

}  // namespace is31sim::sizing
