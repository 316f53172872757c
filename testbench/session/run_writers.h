// Everything that follows one run into a file: waveforms, the recording, the page and the golden.
#pragma once

#include <memory>
#include <optional>

#include "testbench/engine/simulation/simulation.h"
#include "testbench/formats/golden/golden.h"
#include "testbench/formats/report/html.h"
#include "testbench/formats/scenario/failure_watch.h"
#include "testbench/formats/scenario/recorder.h"
#include "testbench/formats/wave/waveform.h"
#include "testbench/session/common_options.h"
#include "testbench/session/output_set.h"
#include "testbench/session/progress.h"

namespace is31sim::session {

class run_writers {
 public:
  run_writers(const common_options& options, output_set& files, simulation& board, bool is_capture,
              progress& shown);

  // Adds the golden's verdict to the result, judges it, and writes and closes the files.
  void finish(run_result& result);

 private:
  void start_waveforms();
  void pace_waveform(picoseconds time);
  void warn_of_size(const std::string& how_large);
  void finish_waveforms(run_result& result);
  void finish_golden(run_result& result);

  const common_options& options_;
  output_set& files_;
  simulation& board_;
  progress& progress_;

  std::optional<wave::waveform> waveform_;
  std::optional<wave::bus_waveform> bus_waveform_;
  std::optional<scenario::recorder> recorder_;
  std::optional<report::html_recorder> page_;
  std::optional<scenario::failure_watch> failures_;
  std::optional<report::golden_writer> golden_writer_;
  std::optional<report::golden_checker> golden_checker_;
  bool warned_of_size_ = false;
};

// A run that was interrupted, or whose program failed, is no pattern for later ones.
bool may_become_golden(run_ending ending);

}  // namespace is31sim::session
