#include "testbench/api/monitor/inventory.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "models/systemc/chip_shell.h"
#include "testbench/support/text/errors.h"

namespace is31sim::detail {

void inventory::add_bus(const model::bus_router& router, i2c_device& stand_in) {
  const int number = static_cast<int>(board_.own_buses.size());
  board_.own_bus(number).clock_hz = 1 / model::to_seconds(router.clock_period());

  std::map<int, std::string> switch_names;  // by attachment
  for (std::size_t index = 0; index < router.attachments().size(); ++index) {
    const model::bus_router::attachment& attached = router.attachments()[index];
    bus_place place;
    place.bus = number;
    if (attached.at.switch_index >= 0) {
      place.via = fmt::format("{}.{}", switch_names[attached.at.switch_index], attached.at.channel);
    }
    if (attached.chip != nullptr) {
      text::located({attached.chip->name()}, [&] { add_chip(*attached.chip, place); });
      continue;
    }
    device_spec device;
    device.address = attached.at.address;
    device.place = place;
    if (attached.as_switch != nullptr) {
      device.part = model::find_device_part("TCA9548A");
    } else {
      device.users_model = &stand_in;
    }
    board_.add_device(device);
    switch_names[index] = board_.devices.back().name;
  }
}

void inventory::add_chip(chip_model& module, const bus_place& place) {
  const model::chip_core& core = model::chip_shell::of(module).core();
  const model::chip_setup& setup = core.setup();
  chip_spec chip;
  chip.id = setup.id;
  chip.address = setup.address;
  chip.name = board_.find_chip(module.basename()) ? module.name() : module.basename();
  chip.place = place;
  chip.config = setup.config;
  chip.corner = setup.corner;
  chip.current = setup.current;
  chip.sync = "";
  if (core.sync() != nullptr) {
    sync_wires_.push_back(core.sync());
    const auto first = std::find(sync_wires_.begin(), sync_wires_.end(), core.sync());
    chip.sync = fmt::format("wire{}", first - sync_wires_.begin());
  }
  board_.add_chip(chip);
  chips_.push_back(&module);
}

}  // namespace is31sim::detail
