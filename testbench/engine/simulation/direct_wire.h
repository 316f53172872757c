// SCL and SDA with no kernel behind them: for drawing the bus of a transaction-level run.
#pragma once

#include "models/i2c/bit_slave.h"
#include "testbench/engine/simulation/bit_master.h"

namespace is31sim {

class direct_wire final : public bus_wire {
 public:
  explicit direct_wire(model::bit_slave& slave) : slave_(slave) {}

  void drive(picoseconds time, bool scl, bool sda) override {
    master_sda_ = sda;
    // The slave may answer an edge of SCL with one of SDA.
    while (scl != scl_ || wired_sda() != sda_) {
      scl_ = scl;
      sda_ = wired_sda();
      slave_.on_lines(time, scl_, sda_);
    }
  }

  bool sda() const override { return sda_; }

  void jam(picoseconds time, bool jammed) override {
    slave_.jam(jammed);
    drive(time, scl_, master_sda_);
  }

  std::size_t send_burst(const model::byte_burst& burst) override {
    const std::size_t sent = slave_.take_burst(burst);
    if (sent > 0) {
      sda_ = (burst.bytes[sent - 1] & 1U) != 0;
    }
    return sent;
  }

 private:
  bool wired_sda() const { return master_sda_ && !slave_.pulls_sda(); }

  model::bit_slave& slave_;
  bool master_sda_ = true;
  bool scl_ = true;
  bool sda_ = true;
};

}  // namespace is31sim
