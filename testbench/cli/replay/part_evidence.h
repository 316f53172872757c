// Tells from the traffic to one address whether an LED driver is there, and which.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "models/chips/common/parts.h"
#include "models/chips/common/registers.h"

namespace is31sim::replay {

class part_evidence {
 public:
  // Only for what the device acknowledged.
  void on_message(bool is_read);
  void on_write(std::uint8_t byte);
  // An EEPROM refuses its address while it stores a byte. A driver that was just unlocked does not.
  void on_refusal() { unlocked_ = false; }

  // The likeliest first. Empty unless the traffic makes no sense for any other device.
  std::vector<const model::part_info*> parts_at(int address) const;

 private:
  void note_matrix_write(std::uint8_t byte);
  void note_direct_write(std::uint8_t byte);
  bool fits(const model::part_info& part) const;
  bool matches_picture(const model::part_info& part) const;

  std::int64_t bytes_in_message_ = 0;
  std::uint8_t pointer_ = 0;

  bool unlocked_ = false;
  int page_ = -1;  // until one is selected
  bool set_pfs_ = false;
  std::array<std::uint8_t, model::max_cells> highest_pwm_{};

  model::register_kind direct_burst_ = model::register_kind::unmapped;  // where it began
  bool set_output_ = false;
  bool updated_ = false;
  bool unlike_direct_ = false;
};

}  // namespace is31sim::replay
