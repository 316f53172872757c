// Plays recorded bytes into one bus's devices, and compares their answers with the recorded ones.
#pragma once

#include <string>
#include <vector>

#include "models/devices/modelled_device.h"
#include "models/i2c/bus_listener.h"
#include "testbench/engine/rules/checker.h"
#include "testbench/engine/simulation/board_link.h"
#include "testbench/engine/simulation/circuit.h"
#include "testbench/engine/simulation/timeline.h"

namespace is31sim {

class capture_player final : public model::bus_listener {
 public:
  capture_player(int bus_index, timeline& time, circuit& parts, transaction_log& log,
                 rules::checker& checker, board_link::clash_handler on_clash);

  void watch_lines(model::line_observer& observer) { line_observers_.push_back(&observer); }

  void on_start(picoseconds time) override;
  void on_address(picoseconds time, int address, bool is_read, bool acknowledged) override;
  void on_data(picoseconds time, std::uint8_t byte, bool acknowledged) override;
  void on_stop(picoseconds time, const model::measured_timing& timing) override;
  bool wants_lines() const override { return !line_observers_.empty(); }
  void on_lines(picoseconds time, bool scl, bool sda) override;

 private:
  void compare_address(picoseconds time, bool acknowledged);
  void write(picoseconds time, std::uint8_t byte, bool acknowledged);
  void read(picoseconds time, std::uint8_t byte);
  void mismatch(picoseconds time, std::string what);

  int bus_index_;
  timeline& timeline_;
  circuit& parts_;
  model::device_bus& devices_;
  transaction_log& log_;
  rules::checker& checker_;
  board_link::clash_handler on_clash_;
  std::vector<model::line_observer*> line_observers_;

  bool in_message_ = false;
  bool is_heard_ = false;  // by a model of ours
};

}  // namespace is31sim
