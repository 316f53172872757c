#include "models/chips/is31fl323x/direct_matcher.h"

#include "models/chips/common/parts.h"
#include "models/chips/is31fl323x/direct_core.h"

namespace is31sim::model::is31fl323x {

void direct_matcher::on_address(bool is_read, bool acknowledged) {
  ruled_out_ = ruled_out_ || (is_read && acknowledged);
}

// An SSD1306 display shares these addresses. It gets commands after 00h or 80h, and data after 40h.
void direct_matcher::on_write(std::uint8_t address, std::uint8_t value, bool is_first) {
  if (is_first) {
    burst_start_ = address;
    began_[address] = true;
    ruled_out_ = ruled_out_ || (address == shutdown_register && value > 1);
  }
  set_[address] = set_[address] || value != 0;
  if (address == update_register) {
    reached_update_[burst_start_] = true;
  }
}

traffic_matcher::match direct_matcher::verdict(const part_info& part) const {
  const register_block& pwm = part.registers.block(register_kind::pwm);
  bool set_output = false;
  bool updated = reached_update_[update_register];
  for (int address = pwm.first; address <= pwm.last; ++address) {
    set_output = set_output || began_[address];
    updated = updated || reached_update_[address];
  }
  if (!set_output || !updated || ruled_out_) {
    return match::none;
  }
  for (std::size_t address = 0; address < set_.size(); ++address) {
    if (set_[address] && part.registers.find(0, address) == nullptr) {
      return match::fits;
    }
  }
  return match::likely;
}

}  // namespace is31sim::model::is31fl323x
