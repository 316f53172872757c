// An I2C bus for several chip models, at transaction level and on pins.
#pragma once

#include <is31sim/chip_model.h>

#include <memory>

namespace is31sim {

// Takes the same payloads as a chip, passes each to the chip at its address a byte at a time, and
// adds the time that the transaction takes to the delay.
class i2c_bus : public sc_core::sc_module {
 public:
  tlm::tlm_target_socket<> socket;

  explicit i2c_bus(const sc_core::sc_module_name& name, double clock_hz = 400e3);
  ~i2c_bus() override;

  // During elaboration. Throws std::invalid_argument if the address is taken.
  void attach(chip_model& chip);

 private:
  class router;
  std::unique_ptr<router> router_;
};

// Puts a bus, or one chip, on open-drain SCL and SDA lines. Z reads as high.
class i2c_pin_bridge : public sc_core::sc_module {
 public:
  sc_core::sc_in_resolved scl;
  sc_core::sc_inout_resolved sda;
  tlm::tlm_initiator_socket<> socket;

  explicit i2c_pin_bridge(const sc_core::sc_module_name& name);
  ~i2c_pin_bridge() override;

 private:
  void on_lines();

  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim
