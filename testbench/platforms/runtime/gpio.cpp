#include "testbench/platforms/runtime/gpio.h"

#include <algorithm>
#include <utility>

#include "testbench/platforms/runtime/wire_buffers.h"
#include "testbench/support/text/strings.h"

namespace is31sim::platforms {

gpio::gpio(simulation& board, interrupter interrupt)
    : board_(board), interrupt_(std::move(interrupt)) {
  const auto connect = [this](const std::string& chip_name, const std::string& name, wire wired) {
    if (!name.empty() && wired.pin != chip_pin::intb) {
      std::vector<rules::control_pin>& pins = board_.firmware().pins;
      wired.fact = pins.size();
      pins.push_back({wired.chip, wired.pin == chip_pin::sdb ? "SDB" : "IICRST", name});
    }
    find(chip_name).wires.push_back(wired);
    if (!name.empty()) {
      find(name).wires.push_back(wired);
    }
  };
  const board_spec& spec = board.board();
  for (int index = 0; index < static_cast<int>(spec.chips.size()); ++index) {
    const chip_spec& chip = spec.chips[index];
    connect(chip.name + ".SDB", chip.sdb_gpio, {index, chip_pin::sdb});
    if (model::info(chip.id).has(model::feature::iicrst_pin)) {
      connect(chip.name + ".IICRST", chip.iicrst_gpio, {index, chip_pin::iicrst});
    }
    if (model::info(chip.id).has(model::feature::intb_pin)) {
      connect(chip.name + ".INTB", chip.intb_gpio, {index, chip_pin::intb});
    }
  }
  for (int index = 0; index < static_cast<int>(board.buses().size()); ++index) {
    if (const bus_spec& bus = board.buses()[index];
        !bus.scl_gpio.empty() && !bus.sda_gpio.empty()) {
      find(bus.scl_gpio).line = {simulation::bus_line::scl, index};
      find(bus.sda_gpio).line = {simulation::bus_line::sda, index};
    }
  }
  board.firmware().wire_buffers = wire_buffers();
  board.on_intb([this](int /*chip*/, bool /*level*/) { tell_watchers(); });
}

gpio::pin_state& gpio::find(std::string_view name) { return pins_[text::lower_case(name)]; }

bool gpio::level_of(const wire& wired) {
  const model::chip_status& status = board_.chips()[wired.chip]->status();
  if (wired.pin == chip_pin::intb) {
    return status.intb;
  }
  return wired.pin == chip_pin::sdb ? status.sdb : status.iicrst;
}

bool gpio::level_of(const pin_state& pin) {
  if (pin.line) {
    return board_.level(pin.line->which, pin.line->bus_index);
  }
  // INTB is open-drain, so any chip on a shared pin can pull it low.
  return pin.wires.empty() ? pin.written
                           : std::all_of(pin.wires.begin(), pin.wires.end(),
                                         [this](const wire& wired) { return level_of(wired); });
}

bool gpio::write(std::string_view name, bool level) {
  pin_state& pin = find(name);
  bool changed = false;
  if (std::exchange(pin.written, level) != level && pin.line) {
    board_.drive(pin.line->which, level, pin.line->bus_index);
    changed = true;
  }
  for (const wire& wired : pin.wires) {
    if (wired.fact) {
      board_.firmware().pins[*wired.fact].driven = true;
    }
    if (wired.pin != chip_pin::intb && level_of(wired) != level) {
      board_.apply(stimuli::set_pin{wired.chip, wired.pin, level});
      changed = true;
    }
  }
  tell_watchers();
  return changed;
}

void gpio::watch(std::string_view name, std::function<void(bool)> changed) {
  pin_state& pin = find(name);
  pin.changed = std::move(changed);
  pin.seen = level_of(pin);
}

bool gpio::watches_a_chip() const {
  return std::any_of(pins_.begin(), pins_.end(), [](const auto& entry) {
    return entry.second.changed && !entry.second.wires.empty();
  });
}

void gpio::tell_watchers() {
  for (auto& entry : pins_) {
    pin_state& pin = entry.second;
    if (pin.changed && level_of(pin) != pin.seen) {
      pin.seen = !pin.seen;
      interrupt_([&pin, level = pin.seen] {
        // A copy, since the handler may remove itself.
        if (const std::function<void(bool)> changed = pin.changed) {
          changed(level);
        }
      });
    }
  }
}

}  // namespace is31sim::platforms
