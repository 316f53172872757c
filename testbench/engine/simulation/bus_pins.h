// SCL and SDA as SystemC signals, which our master, the firmware's GPIOs and a user's modules
// share.
#pragma once

#include <memory>

#include "models/i2c/bit_slave.h"
#include "testbench/engine/simulation/bit_master.h"
#include "testbench/engine/simulation/kernel.h"

namespace sc_core {
class sc_signal_resolved;
}

namespace is31sim {

class bus_pins : public bus_wire {
 public:
  // Call it once, and keep the master for as long as the kernel runs.
  virtual std::unique_ptr<bus_master> make_master(board_link& link) = 0;
  // The kernel steps the master until its end is known, and then pauses.
  virtual void run_master() = 0;

  // For bit-banging. Takes effect when the kernel next runs.
  virtual void drive_gpio(bool is_scl, bool released) = 0;
  virtual bool scl() const = 0;

  virtual sc_core::sc_signal_resolved& scl_signal() = 0;
  virtual sc_core::sc_signal_resolved& sda_signal() = 0;
};

std::unique_ptr<bus_pins> make_bus_pins(kernel& owner, model::bit_slave& slave);

}  // namespace is31sim
