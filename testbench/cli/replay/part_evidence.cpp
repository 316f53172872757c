#include "testbench/cli/replay/part_evidence.h"

#include <algorithm>

namespace is31sim::replay {
namespace {

using model::register_kind;

constexpr std::uint8_t unlock_key = 0xc5;
constexpr int last_page = 3;
constexpr std::uint8_t pfs_bits = 0x38;

}  // namespace

void part_evidence::on_message(bool is_read) {
  bytes_in_message_ = 0;
  unlike_direct_ = unlike_direct_ || is_read;
}

void part_evidence::on_write(std::uint8_t byte) {
  if (bytes_in_message_++ == 0) {
    pointer_ = byte;
    return;
  }
  note_matrix_write(byte);
  note_direct_write(byte);
  ++pointer_;
}

// An EEPROM shares these addresses, but nobody writes C5h to FEh and then a page number to FDh.
void part_evidence::note_matrix_write(std::uint8_t byte) {
  const bool is_first = bytes_in_message_ == 2;
  const model::register_info target =
      model::describe_register(model::info(part::is31fl3733b), std::max(page_, 0), pointer_);
  const bool was_unlocked = unlocked_;
  unlocked_ = is_first && target.kind == register_kind::unlock && byte == unlock_key;
  if (target.kind == register_kind::page_select && was_unlocked && is_first && byte <= last_page) {
    page_ = byte;
  } else if (target.kind == register_kind::pwm) {
    highest_pwm_[target.index] = std::max(highest_pwm_[target.index], byte);
  } else if (target.kind == register_kind::configuration) {
    set_pfs_ = set_pfs_ || (byte & pfs_bits) != 0;
  }
}

// An SSD1306 display shares these addresses. It gets commands after 00h or 80h, and data after 40h.
void part_evidence::note_direct_write(std::uint8_t byte) {
  const bool is_first = bytes_in_message_ == 2;
  const register_kind kind =
      model::describe_register(model::info(part::is31fl3235a), 0, pointer_).kind;
  direct_burst_ = is_first ? kind : direct_burst_;
  const bool began_at_outputs = direct_burst_ == register_kind::pwm || is_first;
  set_output_ = set_output_ || direct_burst_ == register_kind::pwm;
  updated_ = updated_ || (kind == register_kind::update && began_at_outputs);
  unlike_direct_ = unlike_direct_ || (kind == register_kind::configuration && is_first && byte > 1);
}

std::vector<const model::part_info*> part_evidence::parts_at(int address) const {
  std::vector<const model::part_info*> parts;
  for (const model::part_info& part : model::all_parts()) {
    if (fits(part) && model::address_problem(part, address).empty()) {
      parts.push_back(&part);
    }
  }
  std::stable_partition(parts.begin(), parts.end(),
                        [&](const model::part_info* part) { return matches_picture(*part); });
  return parts;
}

bool part_evidence::fits(const model::part_info& part) const {
  return part.is_matrix() ? page_ >= 0 && (part.has_pfs || !set_pfs_)
                          : set_output_ && updated_ && !unlike_direct_;
}

// Whether many cells were lit, and in a pattern that is this part's own: none where it has no LED,
// and the four of a 3738's LED alike. A picture that any part could show points to none.
bool part_evidence::matches_picture(const model::part_info& part) const {
  constexpr int many_cells = 2 * model::matrix_columns;
  const auto lit = std::count_if(highest_pwm_.begin(), highest_pwm_.end(),
                                 [](std::uint8_t pwm) { return pwm != 0; });
  const bool is_even =
      std::equal(highest_pwm_.begin() + 1, highest_pwm_.end(), highest_pwm_.begin());
  if (part.layout == model::led_layout::full_matrix || lit < many_cells || is_even) {
    return false;
  }
  for (int cell = 0; cell < part.rows() * part.columns(); ++cell) {
    const std::optional<int> led = model::led_of(part, cell);
    if (highest_pwm_[cell] != (led ? highest_pwm_[*model::cells_of(part, *led).begin()] : 0)) {
      return false;
    }
  }
  return true;
}

}  // namespace is31sim::replay
