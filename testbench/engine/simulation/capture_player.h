// Plays recorded bytes into the chips, and compares their answers with the recorded ones.
#pragma once

#include <vector>

#include "testbench/engine/rules/checker.h"
#include "testbench/engine/simulation/board_link.h"
#include "testbench/engine/simulation/replay_port.h"
#include "testbench/engine/simulation/timeline.h"

namespace is31sim {

class capture_player final : public replay_port {
 public:
  capture_player(timeline& time, model::byte_link& to_chips, const board_link& board,
                 transaction_log& log, rules::checker& checker);

  void watch_lines(model::line_observer& observer) { line_observers_.push_back(&observer); }

  void start(picoseconds time) override;
  void address(picoseconds time, int address, bool is_read, bool acknowledged) override;
  void write(picoseconds time, std::uint8_t byte, bool acknowledged) override;
  void read(picoseconds time, std::uint8_t byte) override;
  void stop(picoseconds time, const model::measured_timing& timing) override;
  bool wants_lines() const override { return !line_observers_.empty(); }
  void lines(picoseconds time, bool scl, bool sda) override;

 private:
  bool log_data(picoseconds time, std::uint8_t byte, bool refused);
  void mismatch(picoseconds time, const model::chip_core& chip, std::string what);

  timeline& timeline_;
  model::byte_link& to_chips_;
  const board_link& board_;
  transaction_log& log_;
  rules::checker& checker_;
  std::vector<model::line_observer*> line_observers_;
  bool in_message_ = false;
  const model::chip_core* listening_ = nullptr;  // the model that takes the present message
};

}  // namespace is31sim
