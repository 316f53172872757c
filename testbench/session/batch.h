// All the runs that one command line asks for, in order, and their joint outcome.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/session/output_set.h"
#include "testbench/session/run.h"
#include "testbench/session/sweep.h"

namespace is31sim::session {

// While has_next(): begin() a run, finish it, and take() its record. Then close(). A run may be
// begun and finished in a forked process.
class batch {
 public:
  // Opens the outputs. Throws text::input_error.
  batch(common_options options, std::vector<traffic_source> sources);

  const common_options& options() const { return options_; }
  bool is_one_run() const { return run_count() == 1 && !sweep_; }
  bool has_next() const;
  bool next_is_for_sweep() const { return sweep_ && sweep_->next_byte().has_value(); }
  const std::string& next_name() const { return source().name; }

  // No run needs the record of another in its own stage.
  enum class stage { clean_run, losses, reports, done };
  stage next_stage() const;
  std::size_t runs_left_in_stage() const;  // at most
  int jobs() const;                        // how many of them may go on together
  bool sources_print() const { return source().reach != run_reach::board_only; }

  // The next run, or one so many places after it in its stage.
  std::unique_ptr<run> begin(std::size_t ahead = 0);
  void take(run_record record);
  // For a run whose process left no record. `how` reads on from "the program".
  void take_lost_run(const std::string& how);

  // Puts the files in place and returns the exit status.
  int close();

 private:
  std::size_t run_count() const { return sources_.size() * options_.corners.size(); }
  const traffic_source& source(std::size_t ahead = 0) const {
    return sources_[(taken_ + ahead) / options_.corners.size()];
  }
  timing_corner corner(std::size_t ahead = 0) const {
    return options_.corners[(taken_ + ahead) % options_.corners.size()];
  }
  void count(const std::string& name, bool passed);
  void show(const std::string& text) const;

  common_options options_;
  std::vector<traffic_source> sources_;
  output_set files_;
  std::optional<sweep> sweep_;

  std::size_t taken_ = 0;
  bool interrupted_ = false;
  bool has_reports_ = false;
  std::vector<std::string> failures_;
  os::spool junit_suites_;
  std::string last_summary_;
};

}  // namespace is31sim::session
