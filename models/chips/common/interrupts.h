// The interrupt enables and flags of the parts that detect faults, and INTB.
#pragma once

#include <algorithm>
#include <cstdint>

#include "models/chips/common/status.h"

namespace is31sim::model {

class interrupts {
 public:
  explicit interrupts(std::uint8_t auto_clear_bit) : auto_clear_bit_(auto_clear_bit) {}

  void set_enables(picoseconds time, std::uint8_t value) {
    enables_ = value;
    enabled_at_ = time;
  }

  // A masked event leaves no trace.
  void raise_open(picoseconds time) { raise(time, open_bit, open_bit); }
  void raise_short(picoseconds time) { raise(time, short_bit, short_bit); }
  void raise_finished(picoseconds time, unsigned engines) {
    raise(time, breath_bit, engines << 2U);
  }

  void clear() { flags_ = 0; }

  void show_in(chip_status& status) const {
    status.interrupt_enable = enables_;
    status.interrupt_flags = flags_;
    status.intb = flags_ == 0;
  }
  std::uint8_t flags() const { return flags_; }
  picoseconds auto_clear_time() const {
    if (flags_ == 0 || (enables_ & auto_clear_bit_) == 0) {
      return never;
    }
    return std::max(fell_at_ + std::chrono::milliseconds{8}, enabled_at_);
  }

 private:
  static constexpr unsigned open_bit = 0x01, short_bit = 0x02, breath_bit = 0x04;

  void raise(picoseconds time, unsigned enable, unsigned flags) {
    if ((enables_ & enable) != 0) {
      fell_at_ = flags_ == 0 ? time : fell_at_;
      flags_ |= flags;
    }
  }

  std::uint8_t auto_clear_bit_;
  std::uint8_t enables_ = 0;
  std::uint8_t flags_ = 0;
  picoseconds fell_at_{0};
  picoseconds enabled_at_{0};
};

}  // namespace is31sim::model
