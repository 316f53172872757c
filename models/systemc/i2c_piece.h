// A pin bridge must answer each byte before the rest of its message exists. This extension lets it
// ask a chip or a bus of ours through whatever a user has put between the two.
#pragma once

#include <tlm>

#include "models/i2c/transaction.h"

namespace is31sim::model {

// It is ignorable: an address comes as TLM_IGNORE_COMMAND, and the other pieces follow only if the
// target has said that it understood.
struct i2c_piece : tlm::tlm_extension<i2c_piece> {
  enum class kind { address, data, stop };

  kind what = kind::address;
  bool is_read = false;
  picoseconds since_start{0};  // of an address
  measured_timing timing;      // of a STOP
  bool understood = false;

  tlm_extension_base* clone() const override { return new i2c_piece(*this); }
  void copy_from(const tlm_extension_base& other) override {
    *this = static_cast<const i2c_piece&>(other);
  }
};

}  // namespace is31sim::model
