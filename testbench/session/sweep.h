// Reruns firmware with each byte lost in turn, and judges each rerun against a clean run.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "testbench/session/run_trace.h"

namespace is31sim::session {

struct loss_verdict {
  std::int64_t byte = 0;  // from 1, addresses included
  std::string what;
  call_stack stack, sender;
  std::string lines;
  bool noticed = false;   // the firmware reported a failure, or its traffic changed
  bool repaired = false;  // the chips ended as in the clean run
  std::string effect;     // why not
};

// The caller makes the runs: while next_byte() gives one, a run that loses it, then take().
class sweep {
 public:
  static constexpr std::int64_t most_bytes = 5000;

  // 0, the clean run, comes first.
  std::optional<std::int64_t> next_byte() const;
  std::int64_t bytes_left() const;  // at most; none before the clean run
  // For a rerun that would never end.
  std::optional<picoseconds> time_limit() const;
  void take(run_trace trace);

  const std::vector<loss_verdict>& verdicts() const { return verdicts_; }
  // Why there is nothing to judge; empty if there is.
  std::string obstacle() const;
  bool passed() const;

  std::string headline() const;
  // The losses that went unnoticed or unrepaired, with neighbours of one kind joined.
  std::string details() const;

 private:
  std::optional<run_trace> clean_;
  std::vector<loss_verdict> verdicts_;
  int deaths_ = 0;
};

}  // namespace is31sim::session
