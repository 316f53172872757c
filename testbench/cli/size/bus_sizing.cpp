#include "testbench/cli/size/bus_sizing.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "models/devices/i2c_switch.h"
#include "models/i2c/pull_ups.h"
#include "testbench/engine/rules/i2c_limits.h"
#include "testbench/engine/simulation/simulation.h"

namespace is31sim::sizing {
namespace {

constexpr double standard_clocks_hz[] = {100e3, 400e3, 1e6};

// The data bytes of each transaction that gives a chip a whole picture: on each page that holds
// part of it, one burst from the first fitted LED to the last.
std::vector<int> picture_writes(const model::chip_setup& chip) {
  using model::register_kind;
  const model::part_info& part = model::info(chip.id);
  std::map<int, std::pair<int, int>> spans;  // by page
  for (int led = 0; led < part.led_count(); ++led) {
    for (const int cell : model::cells_of(part, led)) {
      if (chip.leds[led].populated) {
        const model::register_place place = part.registers.place_of(register_kind::pwm, cell);
        auto& [first, last] = spans.try_emplace(place.page, place.address, 0).first->second;
        first = std::min<int>(first, place.address);
        last = std::max<int>(last, place.address);
      }
    }
  }
  std::vector<int> writes;
  for (const auto& [page, span] : spans) {
    if (spans.size() > 1) {
      writes.insert(writes.end(), part.has(register_kind::unlock) ? 2 : 1, 2);
    }
    writes.push_back(span.second - span.first + 2);
  }
  if (!spans.empty() && part.has(register_kind::update)) {
    writes.push_back(2);
  }
  return writes;
}

// The channel that each switch above this place must have selected.
std::map<int, int> channels_to(const bus_place& place, const board_spec& board) {
  std::map<int, int> channels;
  for (auto hop = place.behind; hop; hop = board.devices[hop->device].place.behind) {
    channels[hop->device] = hop->channel;
  }
  return channels;
}

// One round of all the bus's chips, channel by channel. A switch is written when it must change
// its channel, and, since chips behind two switches may share an address, when it is left.
std::vector<int> frame_writes(const board_spec& board, const std::vector<model::chip_setup>& chips,
                              int bus_number) {
  std::map<std::map<int, int>, std::vector<int>> by_route;
  for (const model::chip_setup& chip : chips) {
    const bus_place& place = board.chips[chip.index].place;
    if (const std::vector<int> own = picture_writes(chip);
        place.bus_number() == bus_number && !own.empty()) {
      std::vector<int>& writes = by_route[channels_to(place, board)];
      writes.insert(writes.end(), own.begin(), own.end());
    }
  }
  std::vector<int> all;
  std::map<int, int> selected = by_route.empty() ? std::map<int, int>{} : by_route.rbegin()->first;
  for (const auto& [route, writes] : by_route) {
    if (!route.empty()) {
      std::map<int, int> switches = route;
      switches.insert(selected.begin(), selected.end());
      for (const auto& [device, channel] : switches) {
        if (route.count(device) == 0 || selected.count(device) == 0 ||
            selected[device] != channel) {
          all.push_back(1);
        }
      }
      selected = route;
    }
    all.insert(all.end(), writes.begin(), writes.end());
  }
  return all;
}

// Our master sends them to a device that acknowledges everything.
std::optional<double> rounds_per_s(const std::vector<int>& writes, const bus_spec& bus) {
  constexpr int any_address = 0x10;
  board_spec bare;
  bare.bus = bus;
  bare.bus.scl_gpio = bare.bus.sda_gpio = "";
  bare.add_device(any_address);
  simulation timed(bare, {});
  for (const int size : writes) {
    std::vector<std::uint8_t> bytes(size);
    const i2c_message message{any_address, false, bytes.data(), bytes.size()};
    timed.transfer({&message, 1});
  }
  return writes.empty() ? std::nullopt : std::optional{1 / model::to_seconds(timed.now())};
}

// The rise time that the rule bus-timing still takes.
picoseconds longest_rise_at(const bus_spec& bus, double max_clock_hz) {
  const model::master_timing master = model::make_master_timing(*bus.clock_hz, bus.timing);
  model::measured_timing timing;
  timing.clock_period = master.clock();
  timing.low = master.low;
  timing.high = master.high;
  const auto is_taken = [&](picoseconds rise) {
    const auto broken = rules::broken_limits({max_clock_hz}, timing, {rise, std::nullopt});
    return broken.size() <= rules::broken_limits({max_clock_hz}, timing, {}).size() &&
           std::none_of(broken.begin(), broken.end(),
                        [](const rules::broken_limit& each) { return each.is_maximum; });
  };
  picoseconds taken{0};
  for (picoseconds step{1 << 23}; step.count() > 0; step /= 2) {
    taken += is_taken(taken + step) ? step : picoseconds{0};
  }
  return taken;
}

}  // namespace

double clocked_bus::max_pull_up_ohms(double capacitance_farads) const {
  return model::most_pull_up_ohms(longest_rise, capacitance_farads);
}

bool bus_sizing::has_pull_up_for(const clocked_bus& clocked) const {
  return !spec.capacitance_farads ||
         clocked.min_pull_up_ohms <= clocked.max_pull_up_ohms(*spec.capacitance_farads);
}

const clocked_bus* bus_sizing::clock_for(double frames_per_s) const {
  const auto gives_it = [&](const clocked_bus& each) {
    return each.frames_per_s.value_or(frames_per_s) >= frames_per_s && has_pull_up_for(each);
  };
  const auto found = std::find_if(standard.begin(), standard.end(), gives_it);
  return found == standard.end() ? nullptr : &*found;
}

std::vector<bus_sizing> size_buses(const board_spec& board,
                                   const std::vector<model::chip_setup>& chips) {
  std::vector<bus_sizing> buses;
  for (const bus_spec& spec : board.buses()) {
    bus_sizing bus;
    bus.spec = spec;
    const auto hold_to = [&](double hertz, const std::string& name, std::string_view part) {
      if (bus.max_clock_hz == 0 || hertz < bus.max_clock_hz) {
        bus.max_clock_hz = hertz;
        bus.slowest_device = fmt::format("{} ({})", name, part);
      }
    };
    double volts = 0;  // the board does not say where the pull-ups go, so the highest is taken
    for (const model::chip_setup& chip : chips) {
      if (board.chips[chip.index].place.bus_number() == spec.number) {
        hold_to(model::info(chip.id).max_bus_hz, chip.name, model::info(chip.id).name);
        volts = std::max(volts, chip.vcc_volts());
      }
    }
    if (volts == 0) {
      continue;
    }
    for (const device_spec& device : board.devices) {
      if (device.is_switch() && device.place.bus_number() == spec.number) {
        hold_to(model::i2c_switch::max_bus_hz, device.name, device.part->name);
        bus.has_switch = true;
      }
    }

    const std::vector<int> writes = frame_writes(board, chips, spec.number);
    const auto at_clock = [&](double hertz, const model::timing_overrides& timing) {
      bus_spec clocked = spec;
      clocked.clock_hz = hertz;
      clocked.timing = timing;
      const double actual_hz = 1e12 / model::make_master_timing(hertz, timing).clock().count();
      return clocked_bus{timing.low && timing.high ? actual_hz : hertz,
                         rounds_per_s(writes, clocked), model::least_pull_up_ohms(volts, actual_hz),
                         longest_rise_at(clocked, bus.max_clock_hz)};
    };
    bus.as_given = at_clock(spec.clock_hz.value_or(model::default_bus_hz), spec.timing);
    for (const double hertz : standard_clocks_hz) {
      if (hertz <= bus.max_clock_hz) {
        bus.standard.push_back(at_clock(hertz, {}));
      }
    }
    buses.push_back(std::move(bus));
  }
  return buses;
}

}  // namespace is31sim::sizing
