// Recognises the traffic of an IS31FL373x in a capture.
#pragma once

#include <array>

#include "models/chips/common/traffic_matcher.h"
#include "models/chips/is31fl373x/register_map.h"

namespace is31sim::model::is31fl373x {

class matrix_matcher final : public traffic_matcher {
 public:
  void on_address(bool is_read, bool acknowledged) override;
  void on_write(std::uint8_t address, std::uint8_t value, bool is_first) override;
  match verdict(const part_info& part) const override;

 private:
  bool has_picture_of(const part_info& part) const;

  bool unlocked_ = false;
  int page_ = -1;  // until one is selected
  bool set_pfs_ = false;
  std::array<std::uint8_t, core_cells> highest_pwm_{};
};

}  // namespace is31sim::model::is31fl373x
