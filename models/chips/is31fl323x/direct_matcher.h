// Recognises the traffic of an IS31FL323x in a capture.
#pragma once

#include <bitset>

#include "models/chips/common/traffic_matcher.h"

namespace is31sim::model::is31fl323x {

class direct_matcher final : public traffic_matcher {
 public:
  void on_address(bool is_read, bool acknowledged) override;
  void on_write(std::uint8_t address, std::uint8_t value, bool is_first) override;
  match verdict(const part_info& part) const override;

 private:
  // By the register that a burst began at, since the parts differ in where their outputs begin.
  std::bitset<256> began_;
  std::bitset<256> reached_update_;
  std::bitset<256> set_;  // to anything but 0
  std::uint8_t burst_start_ = 0;
  bool ruled_out_ = false;
};

}  // namespace is31sim::model::is31fl323x
