#include "testbench/engine/simulation/wiring_for_rules.h"

#include <algorithm>
#include <cmath>

#include "models/devices/i2c_switch.h"
#include "models/i2c/pull_ups.h"

namespace is31sim {
namespace {

std::vector<rules::bus_context> bus_contexts(const board_spec& board, const circuit& parts) {
  std::vector<rules::bus_context> buses;
  for (const bus_spec& bus : parts.bus_specs()) {
    buses.push_back({bus.number, rise_time_of(bus), bus.fall_time, {}, bus.pull_up_ohms});
  }
  for (const device_spec& device : board.devices) {
    if (device.is_switch()) {
      buses[parts.bus_index(device.place)].switches.push_back(
          {device.name, device.part->name, device.address, model::i2c_switch::max_bus_hz,
           model::i2c_switch::shortest_high});
    }
  }
  return buses;
}

rules::route route_to(const bus_place& place, const board_spec& board, const circuit& parts) {
  rules::route hops;
  for (auto hop = place.behind; hop; hop = board.devices[hop->device].place.behind) {
    const device_spec& above = board.devices[hop->device];
    hops.insert(hops.begin(), {above.name, above.address, hop->channel, &parts.segment(*hop)});
  }
  return hops;
}

}  // namespace

std::optional<picoseconds> rise_time_of(const bus_spec& bus) {
  if (bus.rise_time || !bus.pull_up_ohms || !bus.capacitance_farads) {
    return bus.rise_time;
  }
  const double seconds = model::rise_time_constants * *bus.pull_up_ohms * *bus.capacitance_farads;
  return picoseconds{std::llround(std::min(seconds, 1e6) * 1e12)};
}

void describe_wiring(const board_spec& board, const circuit& parts, rules::rule_context& context) {
  context.buses = bus_contexts(board, parts);
  for (const chip_spec& chip : board.chips) {
    context.routes.push_back(route_to(chip.place, board, parts));
  }
}

}  // namespace is31sim
