// What each cell is set to draw, and the sums over all cells, kept by difference.
#pragma once

#include <array>
#include <cstdint>

#include "models/chips/common/capacity.h"

namespace is31sim::model {

inline constexpr int duty_steps = 256;

struct cell_drive {
  std::int32_t heat = 0;      // weight times the microvolts that the chip itself drops
  std::uint8_t duty = 0;      // 0 while it is switched off or breathing
  std::uint8_t pwm_mask = 0;  // FFh while the duty follows the PWM byte
  std::uint8_t engine = 0;    // from 1, while it is switched on and breathing
  std::uint8_t weight = 0;    // its scale; 0 with an open or no LED
  std::uint8_t row = 0;
  bool shines = false;  // it draws current, and is not shorted

  bool draws() const { return weight != 0 && (duty != 0 || engine != 0); }
};

// For the PWM cells, with their duties; for one engine's cells, to be multiplied by its level.
struct drive_sums {
  std::int64_t current = 0;
  std::int64_t heat = 0;
  int drawing = 0;
  int shining = 0;
  std::array<int, max_rows> row_weight{};

  // `sign` is 1 to add the cell and -1 to take it out.
  void count(const cell_drive& cell, int sign) {
    if (!cell.draws()) {
      return;
    }
    const std::int64_t duty = cell.engine != 0 ? 1 : cell.duty;
    current += sign * duty * cell.weight;
    heat += sign * duty * cell.heat;
    drawing += sign;
    shining += cell.shines ? sign : 0;
    row_weight[cell.row] += sign * cell.weight;
  }
};

}  // namespace is31sim::model
