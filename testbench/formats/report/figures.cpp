#include "testbench/formats/report/figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/chips/common/chip_setup.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/units.h"

namespace is31sim::report {
namespace {

using text::format_duration;
using text::format_milliamps;

constexpr std::size_t most_chips_itemised = 4;
constexpr std::size_t most_devices_listed = 8;

// Names under the words that they share, in the order first seen.
class name_groups {
 public:
  using group = std::pair<std::string, std::vector<std::string>>;

  void add(const std::string& shared, const std::string& name) {
    const auto found = std::find_if(groups_.begin(), groups_.end(),
                                    [&](const group& one) { return one.first == shared; });
    (found == groups_.end() ? groups_.emplace_back(shared, group::second_type{}) : *found)
        .second.push_back(name);
  }
  const std::vector<group>& all() const { return groups_; }

 private:
  std::vector<group> groups_;
};

model::chip_setup setup_of(const chip_spec& chip) {
  model::chip_setup setup;
  setup.id = chip.id;
  setup.config = chip.config;
  return setup;
}

std::string marked(const std::string& value, const std::optional<double>& given) {
  return given ? value : value + " (default)";
}

std::string rext_text(const board_spec& /*board*/, const chip_spec& chip) {
  if (!model::info(chip.id).has(model::feature::rext_pin)) {
    return "none";
  }
  return marked(text::format_ohms(setup_of(chip).rext_ohms()), chip.config.rext_ohms);
}

std::string vcc_text(const board_spec& /*board*/, const chip_spec& chip) {
  return marked(fmt::format("{:g} V", setup_of(chip).vcc_volts()), chip.config.vcc_volts);
}

std::string vf_text(const board_spec& board, const chip_spec& chip) {
  bool by_colour = false;
  bool by_chip = chip.led_colours.empty();
  for (const int colour : chip.led_colours) {
    if (colour != empty_position) {
      (colour >= 0 && board.colours.at(colour).vf_volts ? by_colour : by_chip) = true;
    }
  }
  std::string own = marked(fmt::format("{:g} V", setup_of(chip).vf_volts()), chip.config.vf_volts);
  if (!by_colour) {
    return own;
  }
  return by_chip ? "by colour or " + own : "by colour";
}

std::string setting_text(const board_spec& board, std::string_view name,
                         std::string (*value_of)(const board_spec&, const chip_spec&)) {
  name_groups values;
  for (const chip_spec& chip : board.chips) {
    values.add(value_of(board, chip), chip.name);
  }
  std::vector<std::string> pieces;
  for (const auto& [value, chips] : values.all()) {
    pieces.push_back(values.all().size() == 1 ? value : value + " on " + listed(chips, 2));
  }
  return fmt::format("{} {}", name, joined(pieces, ", "));
}

// Where a worst-case run had no maximum to use.
std::string stand_in_text(const board_spec& board) {
  name_groups gaps;
  std::vector<part> seen;
  for (const chip_spec& chip : board.chips) {
    const model::part_info& info = model::info(chip.id);
    const std::string missing = joined({info.full_scale.has_maximum() ? "" : "full-scale current",
                                        info.running_ma.has_maximum() ? "" : "running current",
                                        info.shutdown_ma.has_maximum() ? "" : "shutdown current",
                                        info.headroom_volts.has_maximum() ? "" : "headroom"},
                                       ", ");
    if (!missing.empty() && std::find(seen.begin(), seen.end(), chip.id) == seen.end()) {
      seen.push_back(chip.id);
      gaps.add(missing, std::string{info.name});
    }
  }
  std::vector<std::string> pieces;
  for (const auto& [missing, parts] : gaps.all()) {
    pieces.push_back(fmt::format("{} ({})", missing, joined(parts, ", ")));
  }
  return pieces.empty() ? ""
                        : "typical values stand in where the datasheet gives no maximum: " +
                              joined(pieces, "; ");
}

void add_supply(const run_result& result, std::vector<figure>& figures) {
  const meters::board_supply& supply = result.supply;
  const auto at_most = [](bool is_bound) { return is_bound ? "at most " : ""; };
  const board_spec& board = result.board;
  figures.push_back(
      {"Supply", fmt::format("{} at the end, mean {}, highest {}{}, peak {}{}",
                             format_milliamps(supply.final_ma), format_milliamps(supply.mean_ma),
                             at_most(supply.max_is_bound), format_milliamps(supply.max_ma),
                             at_most(supply.peak_is_bound), format_milliamps(supply.peak_ma))});
  if (board.budget_ma && *board.budget_ma > 0) {
    figures.push_back(
        {"",
         fmt::format("the highest is {}{:.0f} % of the budget of {}", at_most(supply.max_is_bound),
                     100 * supply.max_ma / *board.budget_ma, format_milliamps(*board.budget_ma))});
  }
  figures.push_back(
      {"", joined({setting_text(board, "REXT", rext_text), setting_text(board, "VCC", vcc_text),
                   setting_text(board, "Vf", vf_text)},
                  "; ")});
  if (result.current == current_corner::maximum) {
    figures.push_back({"", stand_in_text(board)});
  }
}

std::string heat_text(const chip_result& chip) {
  return fmt::format("{:.{}f} mW, junction {:.1f} °C (highest {:.1f} °C)", chip.final_power_mw,
                     chip.final_power_mw < 1 ? 3 : 1, chip.final_junction_c, chip.max_junction_c);
}

void add_heat(const run_result& result, std::vector<figure>& figures) {
  const std::vector<chip_result>& chips = result.chips;
  if (chips.size() == 1) {
    figures.push_back({"Heat", "dissipates " + heat_text(chips.front())});
  } else if (chips.size() <= most_chips_itemised) {
    for (std::size_t index = 0; index < chips.size(); ++index) {
      figures.push_back(
          {index == 0 ? "Chips" : "",
           fmt::format("{}: {}, {}", result.board.chips.at(index).name,
                       format_milliamps(chips[index].supply.final_ma), heat_text(chips[index]))});
    }
  } else {
    const auto hottest = std::max_element(chips.begin(), chips.end(),
                                          [](const chip_result& left, const chip_result& right) {
                                            return left.max_junction_c < right.max_junction_c;
                                          });
    figures.push_back({"Heat", fmt::format("hottest is {}: {}",
                                           result.board.chips.at(hottest - chips.begin()).name,
                                           heat_text(*hottest))});
  }
}

std::string clock_text(const run_result& result, const bus_result& bus) {
  const picoseconds period = bus.traffic.fastest_clock_period.value_or(picoseconds{0});
  const double hertz = period.count() > 0 ? 1 / model::to_seconds(period) : 0;
  // A capture or a user's own master sets its pace, whatever ours would have been.
  const bool is_ours = !result.from_capture && !result.from_monitor &&
                       (hertz == 0 || std::abs(hertz / bus.clock_hz - 1) < 0.001);
  if (is_ours) {
    return text::format_hertz(bus.clock_hz) + (bus.clock_assumed ? " (clock assumed)" : "");
  }
  return hertz > 0 ? text::format_hertz(hertz) : "";
}

std::string devices_text(const board_spec& board, int bus_number) {
  std::vector<std::string> devices;
  for (const device_spec& device : board.devices) {
    if (device.part != nullptr && device.place.bus_number() == bus_number) {
      devices.push_back(fmt::format("{} ({} at 0x{:02x}{})", device.name, device.part->name,
                                    device.address,
                                    device.place.via.empty() ? "" : " on " + device.place.via));
    }
  }
  return devices.empty() ? "" : "with " + listed(devices, most_devices_listed);
}

std::string traffic_text(const run_result& result, const bus_result& bus) {
  const meters::bus_figures& traffic = bus.traffic;
  if (traffic.transactions == 0) {
    return "no transactions";
  }
  const double load = load_of(bus.traffic, result.time);
  return joined(
      {clock_text(result, bus), counted(traffic.transactions, "transaction"),
       counted(traffic.bytes, "byte"), traffic.nacks > 0 ? counted(traffic.nacks, "NACK") : "",
       load < 0.001 ? "load < 0.1 %" : fmt::format("load {:.1f} %", 100 * load)},
      ", ");
}

void add_bus(const run_result& result, const bus_result& bus, std::vector<figure>& figures) {
  const meters::bus_figures& traffic = bus.traffic;
  figures.push_back({result.buses.size() == 1 ? "Bus" : fmt::format("Bus {}", bus.spec.number),
                     traffic_text(result, bus)});
  figures.push_back({"", devices_text(result.board, bus.spec.number)});
  if (traffic.other_transactions > 0 && !result.chips.empty()) {
    figures.push_back(
        {"", counted(traffic.other_transactions, "transaction") + " went to other addresses"});
  }
  if (traffic.unapplied_bytes > 0) {
    figures.push_back({"", counted(traffic.unapplied_bytes, "paged byte") +
                               " came before the first page select: counted, and not applied"});
  }
}

std::string cpu_time_text(const run_result& result) {
  if (!result.cpu.empty()) {
    return "with the CPU time of an " + result.cpu;
  }
  if (result.from_capture || result.from_monitor) {
    return "";  // these have the real times
  }
  picoseconds overhead{0};
  for (const bus_result& bus : result.buses) {
    overhead = std::max(overhead, bus.spec.overhead);
  }
  return fmt::format(
      "firmware CPU time is not simulated ({})",
      overhead.count() > 0 ? "beyond --overhead " + format_duration(overhead) : "see --overhead");
}

void add_timing(const run_result& result, std::vector<figure>& figures) {
  const meters::traffic_figures& traffic = result.traffic;
  std::string words = traffic.first_light ? "first light " + format_duration(*traffic.first_light)
                                          : "no LED ever lit";
  words += "; " + counted(traffic.updates, "update");
  if (traffic.updates > 1) {
    const double rate = static_cast<double>(traffic.updates) / model::to_seconds(result.time);
    words += fmt::format(rate < 100 ? " ({:.3g}/s)" : " ({:.0f}/s)", rate);
  }
  if (traffic.longest_update) {
    words += ", longest " + format_duration(*traffic.longest_update);
  }
  figures.push_back({"Timing", words});
  figures.push_back(
      {"", joined({traffic.updates > 0 ? counted(traffic.torn_frames, "torn frame") : "",
                   cpu_time_text(result)},
                  "; ")});
}

}  // namespace

double load_of(const meters::bus_figures& traffic, picoseconds run_time) {
  return model::to_seconds(traffic.busy) /
         model::to_seconds(std::max({run_time, traffic.busy, picoseconds{1}}));
}

std::vector<figure> figures_of(const run_result& result) {
  std::vector<figure> figures;
  if (!result.chips.empty()) {
    add_supply(result, figures);
    add_heat(result, figures);
  }
  for (const bus_result& bus : result.buses) {
    add_bus(result, bus, figures);
  }
  if (!result.chips.empty()) {
    add_timing(result, figures);
  }
  figures.erase(std::remove_if(figures.begin(), figures.end(),
                               [](const figure& one) { return one.words.empty(); }),
                figures.end());
  return figures;
}

std::vector<std::string> darkness_of(const run_result& result) {
  name_groups reasons;
  for (std::size_t index = 0; index < result.chips.size(); ++index) {
    const chip_spec& chip = result.board.chips.at(index);
    const std::vector<led_result>& leds = result.chips[index].leds;
    for (std::size_t led = 0; led < leds.size(); ++led) {
      const bool is_empty = !chip.led_colours.empty() && chip.led_colours[led] == empty_position;
      const bool is_between_breaths = leds[led].breathing && leds[led].mean_ma > 0 &&
                                      result.chips[index].state == power_state::running;
      if (leds[led].has_brightness && !leds[led].why_dark.empty() && !is_empty &&
          !is_between_breaths) {
        reasons.add(leds[led].why_dark, chip.name + " " + leds[led].name);
      }
    }
  }
  std::vector<std::string> lines;
  for (const auto& [reason, leds] : reasons.all()) {
    lines.push_back(fmt::format("{}: {}", listed(leds, 1), reason));
  }
  return lines;
}

}  // namespace is31sim::report
