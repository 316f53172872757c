// An I2C bus for chip models and other devices, at transaction level and on pins.
#pragma once

#include <is31sim/chip_model.h>
#include <is31sim/i2c_device.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace is31sim {
namespace model {
class bus_router;
}

// What a generic payload cannot say about its I2C message. It is ignorable: without it, a message
// runs at the bus's clock and ends with a STOP. With it, TLM_IGNORE_COMMAND is a message that has
// an address and no data.
struct i2c_extension : tlm::tlm_extension<i2c_extension> {
  sc_core::sc_time byte_time;           // nine clocks; zero for the bus's own
  bool repeated_start_follows = false;  // in place of the STOP, unless the message is NACKed

  tlm_extension_base* clone() const override { return new i2c_extension(*this); }
  void copy_from(const tlm_extension_base& other) override {
    *this = static_cast<const i2c_extension&>(other);
  }
};

// One pair of wires: a bus's own, or a channel of a switch on it. It is valid while the bus is.
//
// These are for elaboration. They throw std::invalid_argument if the address is taken, or is one
// that the part's pins cannot give.
class i2c_segment {
 public:
  void attach(chip_model& chip);
  void attach(int address, i2c_device& device);
  // Any TLM target. It gets a payload for each message, by b_transport from a thread.
  // TLM_ADDRESS_ERROR_RESPONSE is a NACK of the address, and any other error one of the last byte.
  void attach(int address, tlm::tlm_base_target_socket_b<>& target);

  // A TCA9548A. Gives its eight channels.
  std::vector<i2c_segment> add_switch(int address);
  // `part_name` is "24C02" to "24C512".
  void add_eeprom(const std::string& part_name, int address,
                  const std::vector<std::uint8_t>& image = {});

 private:
  friend class i2c_bus;
  i2c_segment() = default;

  model::bus_router* router_ = nullptr;
  int switch_index_ = -1;
  int channel_ = 0;
};

// Takes the same payloads as a chip, passes each to the device at its address a byte at a time, and
// adds the time that the message takes to the delay.
class i2c_bus : public sc_core::sc_module, public i2c_segment {
 public:
  tlm::tlm_target_socket<> socket;

  explicit i2c_bus(const sc_core::sc_module_name& name, double clock_hz = 400e3);
  ~i2c_bus() override;

 private:
  friend class model::bus_router;
  std::unique_ptr<model::bus_router> own_router_;
};

// Puts a bus, one chip or any TLM target on open-drain SCL and SDA lines. Z reads as high.
class i2c_pin_bridge : public sc_core::sc_module {
 public:
  sc_core::sc_in_resolved scl;
  sc_core::sc_inout_resolved sda;
  tlm::tlm_initiator_socket<> socket;

  explicit i2c_pin_bridge(const sc_core::sc_module_name& name);
  ~i2c_pin_bridge() override;

 private:
  void end_of_elaboration() override;
  void on_lines();
  void decode_edges();

  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim
