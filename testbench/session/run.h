// One run of one source: its simulation, and all that the options attach to it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/session/common_options.h"
#include "testbench/session/output_set.h"
#include "testbench/session/traffic_source.h"
#include "testbench/support/os/child_process.h"

namespace is31sim::session {

struct run_order {
  timing_corner corner = timing_corner::typical;
  output_set* files = nullptr;  // for the one run that goes into waveforms and the like
  // Makes it a run of a sweep, which gives a trace and no report. 0 loses nothing.
  std::optional<std::int64_t> lost_byte;
  std::optional<picoseconds> time_limit;  // if it is below the usual one
  std::vector<expectation_result> expectations;
  std::vector<std::string> remarks;
};

// What is left of a run. It is all text, so that it can come from a forked process.
struct run_record {
  std::string name;
  run_ending ending = run_ending::completed;
  bool passed = false;
  std::string summary;
  os::spool json, junit;
  std::string trace;

  os::reply packed() &&;
  static run_record unpacked(os::reply fields);  // later fields are passed over
};

class run {
 public:
  // `options` and `source` outlive it. Throws text::input_error.
  run(const common_options& options, const traffic_source& source, run_order order);
  ~run();

  simulation& board();
  run_notes& notes();
  void show_progress_when(std::function<bool()> has_terminal);

  // Calls the source's play(), and notes how that ended.
  void play();

  // Runs on to --for if the source ended sooner, then ends the run.
  run_record finish();

 private:
  struct state;
  std::unique_ptr<state> state_;
};

// The source's board as the options change it. Throws text::input_error.
board_spec board_for(const common_options& options, const traffic_source& source);

}  // namespace is31sim::session
