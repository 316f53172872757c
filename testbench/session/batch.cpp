#include "testbench/session/batch.h"

#include <fmt/format.h>

#include <cstdio>
#include <utility>

#include "testbench/formats/report/junit.h"
#include "testbench/formats/scenario/scenario.h"
#include "testbench/session/interrupt.h"
#include "testbench/session/run_writers.h"
#include "testbench/session/session.h"
#include "testbench/session/worker_pool.h"
#include "testbench/support/text/strings.h"

namespace is31sim::session {
namespace {

// The first option given whose file holds a single run; null if there is none.
const char* single_run_option(const common_options& options) {
  const std::pair<const char*, const std::string*> files[] = {{"--vcd", &options.vcd},
                                                              {"--bus-vcd", &options.bus_vcd},
                                                              {"--record", &options.record},
                                                              {"--html", &options.html},
                                                              {"--golden", &options.golden}};
  for (const auto& [option, path] : files) {
    if (!path->empty()) {
      return option;
    }
  }
  return nullptr;
}

// What can be refused is refused before any file is opened or any source has run.
std::vector<std::string> checked_inputs(const common_options& options,
                                        const std::vector<traffic_source>& sources) {
  if (const char* option = single_run_option(options); option != nullptr && sources.size() > 1) {
    throw text::input_error(
        {option},
        fmt::format("{} scenarios cannot share one file; run them one at a time", sources.size()));
  }
  std::vector<std::string> inputs;
  for (const traffic_source& source : sources) {
    if (options.sweep && !source.whole_program) {
      throw text::input_error({"--sweep"},
                              "recorded traffic cannot react to a lost byte; sweep a program, a "
                              "sketch or a demo");
    }
    const board_spec board = board_for(options, source);
    scenario::parse_option_steps(options.timed_steps, options.expectations, board);
    for (const device_spec& device : board.devices) {
      if (!device.image_file.empty()) {
        inputs.push_back(device.image_file);
      }
    }
    inputs.insert(inputs.end(), source.inputs.begin(), source.inputs.end());
  }
  return inputs;
}

const char* corner_word(timing_corner corner) {
  if (corner == timing_corner::typical) {
    return "typ";
  }
  return corner == timing_corner::fast ? "fast" : "slow";
}

}  // namespace

batch::batch(common_options options, std::vector<traffic_source> sources)
    : options_(std::move(options)),
      sources_(std::move(sources)),
      files_(options_, checked_inputs(options_, sources_)) {
  if (options_.sweep) {
    sweep_.emplace();
  }
}

bool batch::has_next() const { return taken_ < run_count() && !interrupted_; }

batch::stage batch::next_stage() const {
  if (!has_next()) {
    return stage::done;
  }
  if (!next_is_for_sweep()) {
    return stage::reports;
  }
  return sweep_ && sweep_->next_byte() == 0 ? stage::clean_run : stage::losses;
}

std::size_t batch::runs_left_in_stage() const {
  if (sweep_ && next_is_for_sweep()) {
    return next_stage() == stage::clean_run ? 1 : sweep_->bytes_left();
  }
  return run_count() - taken_;
}

int batch::jobs() const {
  const run_reach reach = source().reach;
  if (runs_left_in_stage() == 1 || reach == run_reach::earlier_runs) {
    return 1;
  }
  if (reach == run_reach::board_only || reach == run_reach::prints) {
    return options_.jobs.value_or(usable_cores());
  }
  const bool would_share_input = reach == run_reach::host_and_input && os::input_is_waiting();
  return next_is_for_sweep() && !would_share_input ? options_.jobs.value_or(1) : 1;
}

std::unique_ptr<run> batch::begin(std::size_t ahead) {
  run_order order;
  if (const std::optional<std::int64_t> byte = sweep_ ? sweep_->next_byte() : std::nullopt) {
    order.corner = corner();
    order.lost_byte = *byte + static_cast<std::int64_t>(ahead);
    order.time_limit = sweep_->time_limit();
    return std::make_unique<run>(options_, source(), std::move(order));
  }
  order.corner = corner(ahead);
  if (taken_ + ahead == 0) {
    order.files = &files_;
    if (sweep_) {
      order.expectations.push_back({{"--sweep"}, sweep_->passed(), sweep_->headline()});
    }
    if (options_.corners.size() > 1 && single_run_option(options_) != nullptr) {
      order.remarks.emplace_back(
          "Waveforms, recordings, pages and goldens hold this corner alone.");
    }
  }
  return std::make_unique<run>(options_, source(ahead), std::move(order));
}

void batch::take(run_record record) {
  interrupted_ = record.ending == run_ending::interrupted;
  if (next_is_for_sweep()) {
    sweep_->take(run_trace::unpacked(record.trace));
    interrupted_ = interrupted_ || was_interrupted();
    return;
  }
  if (taken_ == 0 && !may_become_golden(record.ending)) {
    files_.golden.reset();
  }
  has_reports_ = true;
  if (files_.json) {
    record.json.for_each_piece([this](std::string_view piece) { files_.json->write(piece); });
  }
  junit_suites_.append_all(std::move(record.junit));
  count(record.name, record.passed);
  // A summary may say how to open files, so the last one waits until they are in place.
  if (has_next()) {
    show(record.summary + "\n");
  } else {
    last_summary_ = record.summary;
  }
}

void batch::take_lost_run(const std::string& how) {
  interrupted_ = was_interrupted();
  if (next_is_for_sweep()) {
    run_trace trace;
    trace.ending = run_trace::end::died;
    trace.ending_detail = "it " + how;
    sweep_->take(trace);
    return;
  }
  warn(fmt::format("{} {}, and left no report.", text::printable(source().name), how));
  if (taken_ == 0) {
    files_.discard_run_files();
  }
  count(source().name, false);
}

void batch::count(const std::string& name, bool passed) {
  if (!passed) {
    failures_.push_back(options_.corners.size() == 1
                            ? name
                            : fmt::format("{} --corner {}", name, corner_word(corner())));
  }
  ++taken_;
}

void batch::show(const std::string& text) const {
  if (options_.claims_stdout()) {
    std::fputs(text.c_str(), stderr);
  } else {
    print(text);
  }
}

int batch::close() {
  if (has_reports_) {
    if (files_.junit) {
      report::write_junit_document(junit_suites_, *files_.junit);
    }
    files_.commit();
    show(last_summary_);
  }
  if (sweep_ && !interrupted_) {
    const std::string details = sweep_->details();
    show(fmt::format("\nSweep: {}\n{}{}", sweep_->headline(), details,
                     details.empty() ? "" : "To lose byte N alone: --at '0s fault bus nack N'\n"));
  }
  if (run_count() > 1) {
    std::string tally =
        fmt::format("\n{} of {} runs passed.\n", taken_ - failures_.size(), run_count());
    for (const std::string& name : failures_) {
      tally += fmt::format("  failed: {}\n", text::printable(name));
    }
    show(tally);
  }
  if (interrupted_) {
    if (!has_reports_) {
      warn("interrupted; no file was written.");
    }
    return exit_status::unfinished;
  }
  return failures_.empty() ? exit_status::passed : exit_status::failed;
}

}  // namespace is31sim::session
