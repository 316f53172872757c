#include "models/chips/common/parts.h"

#include <algorithm>

#include <utility>

#include "models/chips/common/letters.h"
#include "models/i2c/transaction.h"

namespace is31sim::model {

double spread::in(current_corner corner) const {
  if (corner == current_corner::typical) {
    return typical;
  }
  return corner == current_corner::minimum ? minimum : maximum;
}

void part_info::add(std::initializer_list<feature> more) {
  for (const feature each : more) {
    features |= 1U << static_cast<unsigned>(each);
  }
}

void part_info::place_leds(const led_grid& grid, cell_list (*cells)(int row, int column)) {
  leds = grid;
  cells_by_led.clear();
  led_by_cell.assign(cell_count(), std::nullopt);
  for (int led = 0; led < grid.count(); ++led) {
    cells_by_led.push_back(cells(led / grid.columns.count, led % grid.columns.count));
    for (const int cell : cells_by_led.back()) {
      led_by_cell.at(cell) = led;
    }
  }
}

void part_info::wire_matrix(const led_axis& row_pins, const led_axis& column_pins) {
  cell_rows = row_pins.count;
  cell_columns = column_pins.count;
  leds = {row_pins, ".", column_pins};
  const int first_row = pins.add_group(row_pins.prefix, cell_rows);
  const int first_column = pins.add_group(column_pins.prefix, cell_columns);
  for (int row = 0; row < cell_rows; ++row) {
    pins.of_row.push_back(pin_set{1} << (first_row + row));
  }
  for (int cell = 0; cell < cell_count(); ++cell) {
    cells_by_led.push_back({{cell}, 1});
    led_by_cell.emplace_back(cell);
    pins.of_cell.push_back(first_column + cell % cell_columns);
  }
}

const part_info& info(part id) { return all_parts().at(static_cast<std::size_t>(id)); }

const part_info* find_part(std::string_view name) {
  const auto is_wanted = [&](std::string_view known) { return same_letters(name, known); };
  for (const part_info& part : all_parts()) {
    if (is_wanted(part.name) || is_wanted(part.number) ||
        std::any_of(part.other_names.begin(), part.other_names.end(), is_wanted)) {
      return &part;
    }
  }
  return nullptr;
}

std::string example_chip() {
  const part_info& part = all_parts().front();
  return std::string{part.number} + "@" + hex_address(part.base_address);
}

double highest_vcc_volts() {
  double highest = 0;
  for (const part_info& part : all_parts()) {
    highest = std::max(highest, part.max_vcc_volts);
  }
  return highest;
}

std::vector<address_option> address_options(const part_info& part) {
  constexpr std::array<const char*, 4> straps{"=GND", "=SCL", "=SDA", "=VCC"};
  std::vector<address_option> options{{part.base_address, ""}};
  for (const address_pin& pin : part.address_pins) {
    for (const address_option& so_far : std::exchange(options, {})) {
      for (int strap = 0; strap < static_cast<int>(straps.size()); ++strap) {
        address_option& option = options.emplace_back(so_far);
        option.address += strap * pin.step;
        option.wiring.append(so_far.wiring.empty() ? "" : " ").append(pin.name);
        option.wiring += straps[strap];
      }
    }
  }
  return options;
}

std::string address_problem(const part_info& part, int address) {
  std::string possible;
  for (const address_option& option : address_options(part)) {
    if (option.address == address) {
      return {};
    }
    possible += possible.empty() ? "" : ", ";
    possible += hex_address(option.address) + " (" + option.wiring + ")";
  }
  return "an " + std::string{part.name} + " cannot be at " + hex_address(address) +
         "; its pins give " + possible;
}

const pwm_mode& pwm_mode_of(const part_info& part, int pwm_code) {
  return part.pwm_modes[static_cast<std::size_t>(pwm_code) < part.pwm_modes.size() ? pwm_code : 0];
}

}  // namespace is31sim::model
