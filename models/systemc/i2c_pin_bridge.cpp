#include <is31sim/i2c_bus.h>

#include <deque>
#include <optional>

#include "models/i2c/bit_slave.h"
#include "models/systemc/kernel_time.h"
#include "models/systemc/open_drain.h"
#include "models/systemc/process.h"
#include "models/systemc/tlm_link.h"

namespace is31sim {

struct i2c_pin_bridge::state {
  struct edge {
    picoseconds time;
    bool scl, sda;
  };

  model::blocking_initiator backward;
  std::optional<model::tlm_link> link;
  std::optional<model::bit_slave> slave;
  std::optional<model::kernel_time> clock;
  bool has_thread = false;
  std::deque<edge> edges;  // they queue up while a target waits
  sc_core::sc_event edge_queued;
};

i2c_pin_bridge::i2c_pin_bridge(const sc_core::sc_module_name& name)
    : sc_module(name), scl("SCL"), sda("SDA"), socket("socket"), state_(std::make_unique<state>()) {
  socket.bind(state_->backward);
  IS31SIM_HAS_PROCESS(i2c_pin_bridge);
  SC_METHOD(on_lines);
  sensitive << scl << sda;
}

i2c_pin_bridge::~i2c_pin_bridge() = default;

// A chip or a bus of ours is called directly. Any other target takes b_transport, and so a thread.
void i2c_pin_bridge::end_of_elaboration() {
  state& self = *state_;
  auto* const ours = dynamic_cast<model::i2c_target*>(socket.operator->());
  if (ours != nullptr) {
    self.slave.emplace(*ours).watch(*ours);
  } else {
    self.slave.emplace(self.link.emplace(socket));
  }
  self.has_thread = ours == nullptr || ours->needs_thread();
  if (self.has_thread) {
    model::spawn_thread("decoder", [this] {
      for (;;) {
        decode_edges();
        sc_core::wait(state_->edge_queued);
      }
    });
  }
}

void i2c_pin_bridge::on_lines() {
  state& self = *state_;
  const model::kernel_time& clock = self.clock ? *self.clock : self.clock.emplace();
  self.edges.push_back({clock.now(), model::is_high(scl.read()), model::is_high(sda.read())});
  if (self.has_thread) {
    self.edge_queued.notify();
  } else {
    decode_edges();
  }
}

void i2c_pin_bridge::decode_edges() {
  for (state& self = *state_; !self.edges.empty(); self.edges.pop_front()) {
    const state::edge next = self.edges.front();
    self.slave->on_lines(next.time, next.scl, next.sda);
    sda.write(model::open_drain(!self.slave->pulls_sda()));
  }
}

}  // namespace is31sim
