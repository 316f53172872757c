#include "testbench/engine/simulation/board_bus.h"

#include <fmt/format.h>

#include "testbench/support/text/strings.h"

namespace is31sim {
namespace {

board_link::clash_handler clash_reporter(int bus_index, circuit& parts, rules::checker& checker) {
  return [bus_index, &parts, &checker](picoseconds time, int address) {
    std::vector<std::string> names;
    for (const model::bus_member& member : parts.bus(bus_index).listening()) {
      names.push_back(parts.name_of(member));
    }
    checker.report("address-clash", {bus_index, address}, time,
                   fmt::format("{} are connected at the same time, and {} answer at 0x{:02x}. Each "
                               "takes every write, and a read gives the AND of their data.",
                               text::list_of({names.begin(), names.end()}, "and"),
                               names.size() == 2 ? "both" : "all", address));
  };
}

}  // namespace

board_bus::board_bus(int bus_index, const surroundings& around)
    : index(bus_index),
      number(around.parts.bus_specs()[index].number),
      log(index),
      link(around.parts.bus(index), log, around.parts.chips(), around.losses,
           clash_reporter(index, around.parts, around.checker)),
      controller(index, around.owner, link, around.sites, around.parts.bus_specs()[index],
                 around.on_pins),
      player(index, around.time, around.parts, log, around.checker,
             clash_reporter(index, around.parts, around.checker)) {
  around.time.add(controller);
}

}  // namespace is31sim
