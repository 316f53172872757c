#include "testbench/formats/report/json.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "models/chips/common/parts.h"
#include "testbench/formats/report/figures.h"
#include "testbench/formats/report/wording.h"

namespace is31sim::report {
namespace {

using json = nlohmann::ordered_json;
using model::to_seconds;

// Filled field by field, which compiles several times as fast as nested initialiser lists.
class json_object {  // NOLINT(bugprone-exception-escape): a null json is made without throwing
 public:
  json_object& add(const char* name, json value) {
    fields_[name] = std::move(value);
    return *this;
  }
  json take() { return std::move(fields_); }

 private:
  json fields_;
};

json seconds_or_null(const std::optional<picoseconds>& time) {
  return time ? json(to_seconds(*time)) : json();
}

json file_or_null(const text::source_location& where) {
  return where.file.empty() ? json() : json(where.file);
}

json line_or_null(const text::source_location& where) {
  return where.line > 0 ? json(where.line) : json();
}

json_object supply_fields(const supply_current& supply) {
  return json_object{}
      .add("final_ma", supply.final_ma)
      .add("mean_ma", supply.mean_ma)
      .add("max_ma", supply.max_ma)
      .add("peak_ma", supply.peak_ma);
}

json board_supply_json(const meters::board_supply& supply) {
  return supply_fields(supply)
      .add("max_is_bound", supply.max_is_bound)
      .add("peak_is_bound", supply.peak_is_bound)
      .take();
}

json bus_json(json_object fields, const meters::bus_figures& traffic, double load) {
  return fields.add("transactions", traffic.transactions)
      .add("bytes", traffic.bytes)
      .add("nacks", traffic.nacks)
      .add("busy_s", to_seconds(traffic.busy))
      .add("load", load)
      .add("other_transactions", traffic.other_transactions)
      .add("unapplied_bytes", traffic.unapplied_bytes)
      .take();
}

json timing_json(const run_result& result) {
  const meters::traffic_figures& traffic = result.traffic;
  const auto updates = static_cast<double>(traffic.updates);
  return json_object{}
      .add("first_light_s", seconds_or_null(traffic.first_light))
      .add("updates", traffic.updates)
      .add("longest_update_s", seconds_or_null(traffic.longest_update))
      .add("updates_per_s",
           result.time.count() > 0 ? json(updates / to_seconds(result.time)) : json())
      .add("torn_frames", traffic.torn_frames)
      .add("cpu", result.cpu.empty() ? json() : json(result.cpu))
      .take();
}

json chip_json(const chip_spec& spec, const chip_result& chip) {
  json leds = json::array();
  for (const led_result& led : chip.leds) {
    leds.push_back(json_object{}
                       .add("name", led.name)
                       .add("final_ma", led.final_ma)
                       .add("mean_ma", led.mean_ma)
                       .take());
  }
  return json_object{}
      .add("name", spec.name)
      .add("part", std::string{model::info(spec.id).name})
      .add("address", spec.address)
      .add("bus", spec.place.bus_number())
      .add("via", spec.place.via.empty() ? json() : json(spec.place.via))
      .add("state", std::string{state_name(chip.state)})
      .add("supply", supply_fields(chip.supply).take())
      .add("final_power_mw", chip.final_power_mw)
      .add("final_junction_c", chip.final_junction_c)
      .add("max_junction_c", chip.max_junction_c)
      .add("leds", std::move(leds))
      .take();
}

json finding_json(const run_result& result, const finding_result& found) {
  const rules::finding& finding = found.finding;
  const text::source_location where =
      found.where.empty() ? text::source_location{} : found.where.front();
  const chip_spec* chip = finding.chip ? &result.board.chips.at(*finding.chip) : nullptr;
  const std::optional<int> address = chip && !finding.address ? chip->address : finding.address;
  const std::optional<int> bus = chip ? chip->place.bus_number() : finding.bus;
  return json_object{}
      .add("rule", std::string{finding.broken->name})
      .add("severity", std::string{rules::name_of(finding.broken->level)})
      .add("count", finding.count)
      .add("chip", chip ? json(chip->name) : json())
      .add("address", address ? json(*address) : json())
      .add("bus", bus ? json(*bus) : json())
      .add("time_s", to_seconds(finding.time))
      .add("file", file_or_null(where))
      .add("line", line_or_null(where))
      .add("message", joined({finding.what, finding.fix}, " "))
      .add("mend", finding.fix)
      .add("allowed", found.allowed)
      .take();
}

json expectation_json(const expectation_result& expectation) {
  return json_object{}
      .add("file", file_or_null(expectation.where))
      .add("line", line_or_null(expectation.where))
      .add("passed", expectation.passed)
      .add("time_s", seconds_or_null(expectation.time))
      .add("message", expectation.message)
      .take();
}

std::string dumped(const json& value) {
  return value.dump(-1, ' ', false, json::error_handler_t::replace);
}

// All that comes before the expectations.
json leading_members(const run_result& result) {
  json chips = json::array();
  for (std::size_t index = 0; index < result.chips.size(); ++index) {
    chips.push_back(chip_json(result.board.chips.at(index), result.chips[index]));
  }
  json buses = json::array();
  double highest_load = 0;  // loads do not add up, since buses work at the same time
  for (const bus_result& bus : result.buses) {
    const double load = load_of(bus.traffic, result.time);
    highest_load = std::max(highest_load, load);
    buses.push_back(bus_json(json_object{}.add("number", bus.spec.number), bus.traffic, load));
  }
  json findings = json::array();
  for (const finding_result& found : result.findings) {
    findings.push_back(finding_json(result, found));
  }
  return json_object{}
      .add("format", "is31sim-report")
      .add("version", 1)
      .add("name", result.name)
      .add("corner", std::string{corner_name(result.corner)})
      .add("passed", result.passed)
      .add("ending", std::string{ending_name(result.ending)})
      .add("ending_detail", result.ending_detail.empty() ? json{} : json(result.ending_detail))
      .add("time_s", to_seconds(result.time))
      .add("bus", bus_json({}, result.traffic, highest_load))
      .add("buses", std::move(buses))
      .add("timing", timing_json(result))
      .add("supply", board_supply_json(result.supply))
      .add("chips", std::move(chips))
      .add("findings", std::move(findings))
      .take();
}

}  // namespace

// The expectations may be very many, so they are written one by one.
os::spool json_line(const run_result& result, std::string_view more_members) {
  std::string opening = dumped(leading_members(result));
  opening.back() = ',';
  os::spool line(opening + R"("expectations":[)");
  std::string_view separator;
  for (const expectation_result& expectation : result.expectations) {
    line.append(std::exchange(separator, ","));
    line.append(dumped(expectation_json(expectation)));
  }
  line.append(R"(],"assumptions":)" + dumped(result.assumptions));
  line.append(R"(,"remarks":)" + dumped(result.remarks));
  line.append(more_members.empty() ? "" : ",");
  line.append(more_members);
  line.append("}\n");
  return line;
}

std::string json_string(std::string_view raw) { return dumped(std::string{raw}); }

}  // namespace is31sim::report
