// A line on the terminal that shows how far a long run has got.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "testbench/engine/simulation/run_observer.h"

namespace is31sim::session {

// Silent unless standard error is a terminal, and for the first second.
class progress final : public run_observer {
 public:
  explicit progress(std::optional<picoseconds> end);
  ~progress() override { clear(); }

  bool is_wanted() const { return on_terminal_; }
  void set_waveform_size(std::uint64_t bytes) { waveform_bytes_ = bytes; }
  void show_only_when(std::function<bool()> has_terminal) {
    has_terminal_ = std::move(has_terminal);
  }
  void show(picoseconds now);
  void clear();

  void on_transaction(const model::seen_transaction& transaction) override;

 private:
  std::optional<picoseconds> end_;
  bool on_terminal_;
  std::function<bool()> has_terminal_;  // empty if no other run can have it
  bool on_screen_ = false;
  std::chrono::steady_clock::time_point next_line_;
  std::uint64_t transactions_ = 0;
  std::uint64_t waveform_bytes_ = 0;
};

}  // namespace is31sim::session
