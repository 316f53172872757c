#include "testbench/cli/size/full_load.h"

#include <algorithm>

#include "testbench/engine/simulation/circuit.h"

namespace is31sim::sizing {
namespace {

using model::register_kind;

// Writes registers by their kind, so that it serves any part.
class register_writer {
 public:
  explicit register_writer(model::chip_core& chip) : chip_(chip), map_(chip.part().registers) {}

  // Every register of that kind, if the part has any.
  void fill(register_kind kind, int value) {
    for (const model::register_block& block : map_.blocks()) {
      if (block.kind == kind) {
        select(block.page);
        send(block.first, value, block.last - block.first + 1);
      }
    }
  }

  // The bits of a control byte differ from part to part, so the chip is asked about each value.
  int brightest_control() {
    const int cell = *model::cells_of(chip_.part(), 0).begin();
    const model::register_place place = map_.place_of(register_kind::led_control, cell);
    select(place.page);
    int best = 0;
    int best_scale = 0;
    for (int value = 0; value <= full_level; ++value) {
      send(place.address, value, 1);
      const model::cell_settings settings = chip_.buffered_cell(cell);
      if (settings.on && settings.scale > best_scale) {
        best = value;
        best_scale = settings.scale;
      }
    }
    return best;
  }

  void wake() {
    for (int bit = 1; bit <= full_level && !chip_.status().enabled; bit *= 2) {
      fill(register_kind::configuration, bit);
    }
  }

 private:
  void select(int page) {
    if (page == model::every_page || page == chip_.status().page) {
      return;
    }
    if (map_.has(register_kind::unlock)) {
      const model::register_block& unlock = map_.block(register_kind::unlock);
      send(unlock.first, unlock.key, 1);
    }
    send(map_.block(register_kind::page_select).first, page, 1);
  }

  void send(std::uint8_t address, int value, int count) {
    std::vector<std::uint8_t> bytes(count + 1, static_cast<std::uint8_t>(value));
    bytes[0] = address;
    chip_.start(chip_.now(), false);
    for (const std::uint8_t& byte : bytes) {
      chip_.write(chip_.now(), picoseconds{1}, &byte, 1);
    }
    chip_.stop(chip_.now());
  }

  model::chip_core& chip_;
  const model::register_map& map_;
};

void light_every_led(model::chip_core& chip, const drive& level) {
  register_writer registers(chip);
  registers.fill(register_kind::on_off, full_level);
  if (chip.part().has(register_kind::led_control)) {
    registers.fill(register_kind::led_control, registers.brightest_control());
  }
  registers.fill(register_kind::row_current, full_level);
  registers.fill(register_kind::global_current, level.gcc);
  registers.fill(register_kind::pwm, level.pwm);
  registers.fill(register_kind::update, 0);
  registers.wake();
}

double highest_pulse_ma(const model::chip_core& chip) {
  double highest = 0;
  for (int row = 0; row < chip.timing().rows; ++row) {
    const auto slot = chip.slot_from(chip.now() + chip.timing().slot() * row);
    for (int column = 0; slot && column < chip.part().columns(); ++column) {
      highest = std::max(highest, slot->milliamps(column));
    }
  }
  return highest;
}

}  // namespace

std::vector<model::chip_setup> setups_of(const board_spec& board) {
  const std::unique_ptr<kernel> owner = make_plain_kernel();
  const circuit parts(board, {}, *owner);
  std::vector<model::chip_setup> setups;
  for (const model::chip_core* chip : parts.chips()) {
    setups.push_back(chip->setup());
  }
  return setups;
}

chip_load measure_load(const model::chip_setup& setup, const drive& level) {
  const std::unique_ptr<model::chip_core> chip = model::make_core(setup);
  light_every_led(*chip, level);
  chip->advance_to(chip->now() + 2 * chip->timing().frame());
  const model::supply_level supply = chip->supply_at(chip->now());
  return {supply.average_ma,       chip->supply().peak_ma, supply.quiescent_ma,
          highest_pulse_ma(*chip), supply.power_mw,        setup.junction_celsius(supply.power_mw)};
}

}  // namespace is31sim::sizing
