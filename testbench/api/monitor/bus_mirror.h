// Repeats the traffic of one of a user's buses on the monitor's own board.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "models/systemc/i2c_target.h"
#include "testbench/engine/simulation/simulation.h"
#include "testbench/session/call_stack.h"

namespace is31sim::detail {

// Gives each message the stack that sent it, though the message is repeated later.
class sender_sites final : public site_finder {
 public:
  rules::site of_caller() { return calls_.current(); }
  void repeat(rules::site site) { repeated_ = site; }

  rules::site current() override { return repeated_; }
  std::vector<text::source_location> resolve(rules::site site) const override {
    return calls_.resolve(site);
  }

 private:
  session::call_site_finder calls_;
  rules::site repeated_ = rules::no_site;
};

// As a device it stands for all of the bus's but its chips and switches, and answers as they did.
class bus_mirror final : public i2c_device {
 public:
  bus_mirror(int bus_index, sender_sites& sites) : bus_index_(bus_index), sites_(sites) {}

  // Each message begins at its own time, or else when the one before has ended.
  void repeat(const model::tlm_message& message, simulation& board);
  bool is_idle() const { return queue_.empty(); }

  bool start(picoseconds time, int address, bool is_read) override;
  bool write(picoseconds time, std::uint8_t byte) override;
  std::uint8_t read(picoseconds time) override;
  void stop(picoseconds /*time*/) override {}

 private:
  struct queued_message {
    model::tlm_message played;
    std::vector<std::uint8_t> data;
    rules::site sender;
  };

  void send_next(simulation& board);

  int bus_index_;
  sender_sites& sites_;
  std::deque<queued_message> queue_;  // empty on pins, where the wire's answers are the truth
  std::optional<picoseconds> clock_period_;
  std::size_t position_ = 0;
};

}  // namespace is31sim::detail
