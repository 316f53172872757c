// Recognises the traffic of an IS31FL3741 in a capture.
#pragma once

#include "models/chips/common/parts.h"
#include "models/chips/common/traffic_matcher.h"
#include "models/chips/is31fl3741/register_map.h"

namespace is31sim::model::is31fl3741 {

class scaled_matcher final : public traffic_matcher {
 public:
  void on_address(bool /*is_read*/, bool acknowledged) override { unlocked_ &= acknowledged; }

  void on_write(std::uint8_t address, std::uint8_t value, bool is_first) override {
    if (address == reg::page_select && unlocked_ && is_first && value <= function_page) {
      page_ = value;
    }
    unlocked_ = is_first && address == reg::unlock && value == unlock_key;
    set_pfs_ |= page_ == function_page && address == reg::frequency && value != 0;
  }

  match verdict(const part_info& part) const override {
    return page_ < 0 || (set_pfs_ && !part.has(register_kind::frequency)) ? match::none
                                                                          : match::fits;
  }

 private:
  bool unlocked_ = false;
  int page_ = -1;  // until one is selected
  bool set_pfs_ = false;
};

}  // namespace is31sim::model::is31fl3741
