#include <is31sim/i2c_bus.h>

#include <array>
#include <optional>
#include <stdexcept>

#include "models/i2c/master_timing.h"
#include "models/systemc/kernel_time.h"
#include "models/systemc/transport.h"

namespace is31sim {

class i2c_bus::router final : public model::i2c_target, private model::blocking_initiator {
 public:
  router(tlm::tlm_target_socket<>& socket, double clock_hz)
      : timing_(model::make_master_timing(clock_hz)) {
    socket.bind(*this);
    chips_.bind(static_cast<model::blocking_initiator&>(*this));
    own_port_.bind(*this);
    binding_.fill(-1);
  }

  void attach(chip_model& chip) {
    int& binding = binding_.at(chip.address());
    if (binding >= 0) {
      throw std::invalid_argument(std::string{chip.name()} + " is at an address that is taken");
    }
    binding = attached_++;
    chips_.bind(chip.socket);
  }

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override {
    if (payload.get_extension<model::i2c_fragment>() == nullptr) {
      time_message(payload, delay);
    } else if (auto* chip = chip_at(payload.get_address())) {
      chip->b_transport(payload, delay);
    } else {
      payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
    }
  }

  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override {
    auto* chip = chip_at(payload.get_address() >> 16U);
    return chip != nullptr ? chip->transport_dbg(payload) : 0;
  }

 private:
  tlm::tlm_fw_transport_if<>* chip_at(sc_dt::uint64 address) {
    return address < binding_.size() && binding_[address] >= 0 ? chips_[binding_[address]]
                                                               : nullptr;
  }

  // Cuts a plain payload into timed fragments, which come back through b_transport.
  void time_message(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    const model::kernel_time& clock = clock_ ? *clock_ : clock_.emplace();
    const picoseconds first_byte =
        clock.from_kernel(sc_core::sc_time_stamp() + delay) + timing_.clock();
    const picoseconds byte_time = 9 * timing_.clock();
    const auto bytes = static_cast<std::int64_t>(
        model::play_message(payload, link_, first_byte + 8 * timing_.clock(), byte_time));
    if (bytes > 0) {
      delay += clock.to_kernel(bytes * byte_time + 3 * timing_.clock());
    }
  }

  model::master_timing timing_;
  std::optional<model::kernel_time> clock_;
  tlm::tlm_initiator_socket<32, tlm::tlm_base_protocol_types, 0, sc_core::SC_ZERO_OR_MORE_BOUND>
      chips_{"chips"};
  std::array<int, 128> binding_{};  // by address
  int attached_ = 0;
  sc_core::sc_port<tlm::tlm_fw_transport_if<>> own_port_{"fragments"};
  model::tlm_link link_{own_port_};
};

i2c_bus::i2c_bus(const sc_core::sc_module_name& name, double clock_hz)
    : sc_module(name), socket("socket") {
  if (!(clock_hz >= model::slowest_bus_hz && clock_hz <= model::fastest_bus_hz)) {
    throw std::invalid_argument("an I2C clock must be between 1 Hz and 100 MHz");
  }
  router_ = std::make_unique<router>(socket, clock_hz);
}

i2c_bus::~i2c_bus() = default;

void i2c_bus::attach(chip_model& chip) { router_->attach(chip); }

}  // namespace is31sim
