#include <is31sim/i2c_bus.h>

#include <optional>

#include "models/i2c/bit_slave.h"
#include "models/systemc/kernel_time.h"
#include "models/systemc/open_drain.h"
#include "models/systemc/process.h"
#include "models/systemc/transport.h"

namespace is31sim {

struct i2c_pin_bridge::state {
  explicit state(tlm::tlm_initiator_socket<>& socket) : link(socket) { socket.bind(backward); }

  model::blocking_initiator backward;
  model::tlm_link link;
  model::bit_slave slave{link};
  std::optional<model::kernel_time> clock;
};

i2c_pin_bridge::i2c_pin_bridge(const sc_core::sc_module_name& name)
    : sc_module(name),
      scl("SCL"),
      sda("SDA"),
      socket("socket"),
      state_(std::make_unique<state>(socket)) {
  IS31SIM_HAS_PROCESS(i2c_pin_bridge);
  SC_METHOD(on_lines);
  sensitive << scl << sda;
}

i2c_pin_bridge::~i2c_pin_bridge() = default;

void i2c_pin_bridge::on_lines() {
  const model::kernel_time& clock = state_->clock ? *state_->clock : state_->clock.emplace();
  state_->slave.on_lines(clock.now(), model::is_high(scl.read()), model::is_high(sda.read()));
  sda.write(model::open_drain(!state_->slave.pulls_sda()));
}

}  // namespace is31sim
