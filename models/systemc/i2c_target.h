// What stands behind the target socket of a chip or a bus: it plays payloads into the devices.
#pragma once

#include <is31sim/i2c_bus.h>

#include <memory>
#include <optional>

#include "models/i2c/bus_listener.h"
#include "models/i2c/device_bus.h"
#include "models/systemc/i2c_piece.h"
#include "models/systemc/kernel_time.h"

namespace is31sim::model {

// One payload as an I2C message.
struct tlm_message {
  int address = 0;
  bool is_read = false;
  std::uint8_t* data = nullptr;
  std::size_t size = 0;
  picoseconds clock_period{0};
  bool repeated_start_follows = false;

  // Once it has been played.
  picoseconds begin{0};
  bool address_acknowledged = false;
  std::size_t bytes_acknowledged = 0;
};

// Hears a target's traffic: whole messages from an initiator, or bytes and edges from a pin bridge.
class bus_tap : public bus_listener {
 public:
  virtual void on_message(const tlm_message& message) = 0;
};

// As a byte_link and a line_observer it serves a pin bridge. It offers no DMI.
class i2c_target : public tlm::tlm_fw_transport_if<>, public byte_link, public line_observer {
 public:
  // With a period of 0, a message takes no time.
  explicit i2c_target(picoseconds clock_period) : clock_period_(clock_period) {}

  picoseconds clock_period() const { return clock_period_; }
  void tap(std::shared_ptr<bus_tap> listener) { tap_ = std::move(listener); }
  bool is_tapped() const { return tap_ != nullptr; }
  // True if it calls b_transport itself, and so must be called from a thread.
  virtual bool needs_thread() const { return false; }

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) final;
  tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  bool get_direct_mem_ptr(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi) final;

  void start(picoseconds time) final;
  bool address(picoseconds time, int address, bool is_read) final;
  std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                    std::size_t count) final;
  std::uint8_t read(picoseconds time) final;
  void stop(picoseconds time, const measured_timing& timing) final;
  void overhear_address(picoseconds time, bool acknowledged) final;
  void overhear_data(picoseconds time, std::uint8_t byte, bool acknowledged) final;
  void on_lines(picoseconds time, bool scl, bool sda) final;

 protected:
  // Called before a message is played. It may wait, and add to the delay.
  virtual void prepare(const tlm_message& /*message*/, sc_core::sc_time& /*delay*/) {}
  const kernel_time& clock() { return clock_ ? *clock_ : clock_.emplace(); }

  device_bus devices_;

 private:
  tlm::tlm_response_status take_piece(tlm::tlm_generic_payload& payload, i2c_piece& piece,
                                      picoseconds time);
  picoseconds play(tlm_message& message);

  picoseconds clock_period_;
  bool bus_is_held_ = false;
  int last_address_ = 0;
  bool last_is_read_ = false;
  std::optional<kernel_time> clock_;
  std::shared_ptr<bus_tap> tap_;
};

}  // namespace is31sim::model
