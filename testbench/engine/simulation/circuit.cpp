#include "testbench/engine/simulation/circuit.h"

#include <algorithm>

#include "models/devices/eeprom.h"
#include "models/devices/i2c_switch.h"
#include "models/devices/plain_device.h"

namespace is31sim {
namespace {

model::chip_setup setup_of(const board_spec& board, int index, const run_settings& settings) {
  const chip_spec& chip = board.chips[index];
  model::chip_setup setup{chip.id,
                          chip.address,
                          chip.name,
                          index,
                          chip.config,
                          chip.corner.value_or(settings.corner),
                          chip.current.value_or(settings.current),
                          {},
                          settings.from_power_on};
  for (const int colour : chip.led_colours) {
    model::led_load load{setup.vf_volts(), colour != empty_position};
    if (colour >= 0) {
      load.vf_volts = board.colours.at(colour).vf_volts.value_or(load.vf_volts);
    }
    setup.leds.push_back(load);
  }
  return setup;
}

}  // namespace

circuit::circuit(const board_spec& board, const run_settings& settings, kernel& owner)
    : board_(board), bus_specs_(board.buses()), buses_(bus_specs_.size()) {
  for (int index = 0; index < static_cast<int>(board.devices.size()); ++index) {
    add_device(index, settings);
  }
  for (int index = 0; index < static_cast<int>(board.chips.size()); ++index) {
    const chip_spec& spec = board.chips[index];
    model::chip_setup setup = setup_of(board, index, settings);
    setup.bus_index = bus_index(spec.place);
    model::chip_core& core = owner.add_chip(setup);
    segment(spec.place).attach(spec.address, {&chip_devices_.emplace_back(core), true, index});
    if (core.part().has(model::feature::sync_pin) && !spec.sync.empty()) {
      core.join(sync_lines_[spec.sync]);
    }
    cores_.push_back(&core);
    chips_.push_back(&core);
  }
}

void circuit::add_device(int index, const run_settings& settings) {
  const device_spec& spec = board_.devices[index];
  model::bus_segment& wires = segment(spec.place);
  std::unique_ptr<i2c_device>& made = devices_.emplace_back();
  if (spec.is_switch()) {
    made = std::make_unique<model::i2c_switch>(wires, settings.from_power_on);
  } else if (spec.part != nullptr) {
    made = std::make_unique<model::eeprom>(*spec.part, spec.image);
  } else if (spec.users_model == nullptr) {
    made = std::make_unique<model::plain_device>();
  }
  for (int block = 0; block < spec.address_span(); ++block) {
    wires.attach(spec.address + block, {made ? made.get() : spec.users_model, false, index});
  }
}

int circuit::bus_index(const bus_place& place) const {
  const auto is_it = [&](const bus_spec& bus) { return bus.number == place.bus_number(); };
  return std::find_if(bus_specs_.begin(), bus_specs_.end(), is_it) - bus_specs_.begin();
}

model::bus_segment& circuit::segment(const switch_channel& channel) const {
  return static_cast<model::i2c_switch&>(*devices_[channel.device]).channel(channel.channel);
}

model::bus_segment& circuit::segment(const bus_place& place) {
  return place.behind ? segment(*place.behind) : bus(bus_index(place)).root();
}

std::string circuit::name_of(const model::bus_member& member) const {
  const auto name_and_channel = [](const auto& spec) {
    return (spec.name.empty() ? "another device" : spec.name) +
           (spec.place.via.empty() ? "" : " (" + spec.place.via + ")");
  };
  return member.is_chip ? name_and_channel(board_.chips[member.index])
                        : name_and_channel(board_.devices[member.index]);
}

void circuit::watch(model::chip_observer& observer) {
  for (model::chip_core* core : cores_) {
    core->watch(observer);
  }
}

void circuit::advance_to(picoseconds time) {
  for (model::chip_core* core : cores_) {
    core->advance_to(time);
  }
}

}  // namespace is31sim
