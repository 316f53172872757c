// What an i2c_bus hides: its devices, and the glue to its sockets.
#pragma once

#include <tlm_utils/peq_with_get.h>

#include <deque>
#include <memory>
#include <vector>

#include "models/devices/device_parts.h"
#include "models/devices/i2c_switch.h"
#include "models/systemc/i2c_target.h"
#include "models/systemc/tlm_device.h"

namespace is31sim::model {

class bus_router final : public i2c_target {
 public:
  // Where something is attached: on the bus itself, or on a channel of one of its switches.
  struct place {
    int address = 0;
    int switch_index = -1;  // among the attachments
    int channel = 0;
  };
  struct attachment {
    place at;
    chip_model* chip = nullptr;
    i2c_switch* as_switch = nullptr;
    int binding = -1;  // of a chip's socket
  };

  bus_router(tlm::tlm_target_socket<>& socket, picoseconds clock_period);
  static bus_router& of(i2c_bus& bus) { return *bus.own_router_; }

  void attach(const place& at, chip_model& chip);
  void attach(const place& at, i2c_device& device);
  void attach(const place& at, tlm::tlm_base_target_socket_b<>& target);
  int add_switch(const place& at);  // returns its index
  void add_eeprom(const place& at, const device_part& part, const std::vector<std::uint8_t>& image);

  const std::vector<attachment>& attachments() const { return attachments_; }

  bool needs_thread() const override { return !targets_.empty(); }
  tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override;

 private:
  void prepare(const tlm_message& message, sc_core::sc_time& delay) override;
  bus_segment& segment_at(const place& at);
  void add(const attachment& added, i2c_device& device);
  void serve_requests();

  tlm::tlm_target_socket<>& socket_;
  blocking_initiator backward_;
  tlm::tlm_initiator_socket<32, tlm::tlm_base_protocol_types, 0, sc_core::SC_ZERO_OR_MORE_BOUND>
      downstream_{"devices"};
  int bindings_ = 0;

  std::vector<attachment> attachments_;
  std::vector<std::unique_ptr<i2c_device>> own_devices_;
  std::deque<tlm_initiator> initiators_;
  std::deque<tlm_device> targets_;

  // Non-blocking requests wait here for the thread that may call a TLM target.
  tlm_utils::peq_with_get<tlm::tlm_generic_payload> requests_{"requests"};
  sc_core::sc_event response_ended_;
};

}  // namespace is31sim::model
