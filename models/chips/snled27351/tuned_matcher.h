// Recognises the traffic of an SNLED27351 in a capture.
#pragma once

#include "models/chips/common/parts.h"
#include "models/chips/common/traffic_matcher.h"
#include "models/chips/snled27351/register_map.h"

namespace is31sim::model::snled27351 {

// A chip with frames shares these addresses and the page select, but has more pages, and fills
// pages 3 and 4 far beyond this part's few registers there.
class tuned_matcher final : public traffic_matcher {
 public:
  void on_address(bool /*is_read*/, bool /*acknowledged*/) override {}

  void on_write(std::uint8_t address, std::uint8_t value, bool is_first) override {
    if (address == reg::page_select && is_first) {
      page_ = value;
      ruled_out_ |= value == 2 || value > current_page;
    } else if (page_ == function_page) {
      ruled_out_ |= address > reg::sleep;
      configured_ |= is_first && address >= reg::pulls;
    } else if (page_ == current_page) {
      ruled_out_ |= address >= cb_pins;
    }
  }

  match verdict(const part_info& /*part*/) const override {
    if (page_ < 0 || ruled_out_) {
      return match::none;
    }
    return configured_ ? match::likely : match::fits;
  }

 private:
  int page_ = -1;  // until one is selected
  bool configured_ = false;
  bool ruled_out_ = false;
};

}  // namespace is31sim::model::snled27351
