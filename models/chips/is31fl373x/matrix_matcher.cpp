#include "models/chips/is31fl373x/matrix_matcher.h"

#include <algorithm>

#include "models/chips/common/parts.h"

namespace is31sim::model::is31fl373x {

// An EEPROM NACKs its address while it stores a byte. A driver that was just unlocked does not.
void matrix_matcher::on_address(bool /*is_read*/, bool acknowledged) { unlocked_ &= acknowledged; }

// An EEPROM shares these addresses, but nobody writes C5h to FEh and then a page number to FDh.
void matrix_matcher::on_write(std::uint8_t address, std::uint8_t value, bool is_first) {
  const bool was_unlocked = unlocked_;
  unlocked_ = is_first && address == reg::unlock && value == unlock_key;
  if (address == reg::page_select && was_unlocked && is_first && value < page_count) {
    page_ = value;
  } else if (page_ == pwm_page && address < core_cells) {
    highest_pwm_[address] = std::max(highest_pwm_[address], value);
  } else if (page_ == function_page && address == reg::configuration) {
    set_pfs_ = set_pfs_ || (value & pfs_bits) != 0;
  }
}

traffic_matcher::match matrix_matcher::verdict(const part_info& part) const {
  if (page_ < 0 || (set_pfs_ && part.pwm_modes.size() == 1)) {
    return match::none;
  }
  return has_picture_of(part) ? match::likely : match::fits;
}

// Whether many cells were lit, and in a pattern that is this part's own: none where it has no LED,
// and all the cells of one LED alike. A picture that any part could show points to none.
bool matrix_matcher::has_picture_of(const part_info& part) const {
  constexpr int many_cells = 2 * core_columns;
  const auto lit = std::count_if(highest_pwm_.begin(), highest_pwm_.end(),
                                 [](std::uint8_t pwm) { return pwm != 0; });
  const bool is_even =
      std::equal(highest_pwm_.begin() + 1, highest_pwm_.end(), highest_pwm_.begin());
  if (part.led_count() == core_cells || lit < many_cells || is_even) {
    return false;
  }
  for (int cell = 0; cell < core_cells; ++cell) {
    const std::optional<int> led = led_of(part, cell);
    if (highest_pwm_[cell] != (led ? highest_pwm_[cells_of(part, *led).cells[0]] : 0)) {
      return false;
    }
  }
  return true;
}

}  // namespace is31sim::model::is31fl373x
