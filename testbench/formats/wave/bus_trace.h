// One bus's lines and bytes, merged with the rest of the board in order of time.
#pragma once

#include <string>
#include <vector>

#include "models/i2c/master_timing.h"
#include "models/i2c/transaction.h"
#include "testbench/formats/wave/board_trace.h"

namespace is31sim::wave {

class bus_trace final : public model::line_observer {
 public:
  // Adds SCL and SDA, with `suffix` on their names. It does not use `board` yet.
  bus_trace(vcd_file& vcd, board_trace& board, const std::string& scope, const std::string& suffix,
            bool splits_bursts);
  void add_byte_signals(const std::string& scope);

  void on_lines(picoseconds time, bool scl, bool sda) override;
  void on_address(picoseconds time, int address, bool is_read) override;
  void on_data(picoseconds time, std::uint8_t byte) override;
  void on_idle(picoseconds time) override;

  std::size_t longest_burst() const override { return splits_bursts_ ? 1 : SIZE_MAX; }
  void before_burst(const model::byte_burst& offered) override;
  void after_burst(const model::byte_burst& sent) override;
  // A chip that changes in the middle of a burst has had its bytes up to then.
  void draw_burst_until(picoseconds time);

 private:
  void show_message(picoseconds time, std::int64_t address, bool is_read);
  void draw_byte(picoseconds whole_at, std::uint8_t byte);
  void draw_edge_by_edge(picoseconds begin, std::uint8_t byte);
  const timed_text& edges_of(std::uint8_t byte);

  vcd_file& vcd_;
  board_trace& board_;
  bool splits_bursts_;
  signal_id scl_;
  signal_id sda_;
  signal_id address_ = no_signal;
  signal_id read_ = no_signal;
  signal_id data_ = no_signal;

  // The burst under way.
  const std::uint8_t* next_byte_ = nullptr;
  picoseconds next_byte_at_ = model::never;

  model::master_timing timing_{};
  std::vector<timed_text> drafts_;  // by byte, each made when first needed at that timing
};

}  // namespace is31sim::wave
