// Recognises the traffic of an IS31FL3731 in a capture.
#pragma once

#include "models/chips/common/parts.h"
#include "models/chips/common/traffic_matcher.h"
#include "models/chips/is31fl3731/register_map.h"

namespace is31sim::model::is31fl3731 {

// No other part at these addresses has a page 0Bh. A capture that starts late may show only frames.
class frame_matcher final : public traffic_matcher {
 public:
  void on_address(bool /*is_read*/, bool /*acknowledged*/) override {}

  void on_write(std::uint8_t address, std::uint8_t value, bool is_first) override {
    if (address == reg::page_select && is_first) {
      page_ = value;
      configured_ |= value == function_page;
    } else if (page_ >= 0 && page_ < frame_count) {
      drawn_ |= is_first && address >= reg::pwm;
      past_frame_ |= address >= reg::frame_end;
    }
  }

  match verdict(const part_info& /*part*/) const override {
    if (configured_) {
      return match::likely;
    }
    return drawn_ && !past_frame_ ? match::fits : match::none;
  }

 private:
  int page_ = -1;  // until one is selected
  bool configured_ = false;
  bool drawn_ = false;
  bool past_frame_ = false;
};

}  // namespace is31sim::model::is31fl3731
