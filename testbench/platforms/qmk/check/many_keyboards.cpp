#include "testbench/platforms/qmk/check/many_keyboards.h"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <deque>
#include <set>

#include "testbench/formats/report/json.h"
#include "testbench/formats/report/junit.h"
#include "testbench/formats/report/safe_text.h"
#include "testbench/formats/report/terminal.h"
#include "testbench/formats/report/wording.h"
#include "testbench/platforms/qmk/check/keyboard_run.h"
#include "testbench/session/interrupt.h"
#include "testbench/session/session.h"
#include "testbench/support/os/child_process.h"
#include "testbench/support/text/packing.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::qmk {
namespace {

constexpr const char* passed_word = "PASSED";
constexpr const char* failed_word = "FAILED";
constexpr const char* skipped_word = "skipped";
constexpr const char* stopped_word = "stopped";  // by what would stop every keyboard

// All text, since it comes from a forked process.
struct keyboard_outcome {
  std::string verdict;
  std::string brief;     // the rest of its line
  std::string findings;  // its errors and warnings in full
  std::string json, junit;

  std::string packed() const { return text::pack({verdict, brief, findings, json, junit}); }
  static keyboard_outcome unpacked(const std::string& packed) {
    const std::vector<std::string> fields = text::unpack(packed);
    return {fields.at(0), fields.at(1), fields.at(2), fields.at(3), fields.at(4)};
  }
};

keyboard_outcome skipped(const std::string& name, const std::string& reason) {
  return {skipped_word, reason, "",
          fmt::format(R"({{"format":"is31sim-skipped","version":1,"name":{},"reason":{}}})"
                      "\n",
                      report::json_string(name), report::json_string(reason)),
          fmt::format(
              R"(  <testsuite name="{0}" tests="1" failures="0" errors="0" skipped="1" time="0">)"
              "\n"
              R"(    <testcase classname="{0}" name="run" time="0"><skipped message="{1}"/>)"
              "</testcase>\n  </testsuite>\n",
              report::markup_text(name), report::markup_text(reason))};
}

void describe(const keyboard_run& prepared, const run_result& result, keyboard_outcome& outcome) {
  std::set<std::string> troubles;
  outcome.findings.clear();
  for (const finding_result& found : result.findings) {
    if (found.finding.broken->level != rules::severity::note && !found.allowed) {
      troubles.emplace(found.finding.broken->name);
      outcome.findings += report::finding_text(result, found);
    }
  }
  for (const expectation_result& expected : result.expectations) {
    if (!expected.passed) {
      troubles.emplace("expectation failed");
      outcome.findings += report::with_place(expected.where, "expectation failed\n") +
                          report::wrapped("  ", text::printable(expected.message), 80);
    }
  }
  outcome.brief =
      report::joined({fmt::format("{} x {}, {}, {}", result.chips.size(),
                                  model::info(result.board.chips.front().id).name,
                                  report::counted(prepared.checked->leds.size(), "LED"),
                                  text::format_milliamps(prepared.white.at_max_brightness_ma)),
                      report::joined({troubles.begin(), troubles.end()}, ", ")},
                     "; ");
}

keyboard_outcome run_keyboard(const keyboard_settings& settings,
                              const session::common_options& options) try {
  const keyboard_run prepared = prepare_run(settings, options, nullptr);
  keyboard_outcome outcome{passed_word, "", "", "", ""};
  for (const timing_corner corner : options.corners) {
    session::run_order order;
    order.corner = corner;
    session::run run(options, prepared.source, order);
    run.play();
    run.notes().amend = [&, amend = run.notes().amend](run_result& result) {
      amend(result);
      if (outcome.verdict == passed_word) {
        describe(prepared, result, outcome);
      }
    };
    const session::run_record record = prepared.completed(run.finish());
    outcome.verdict = record.passed ? outcome.verdict : failed_word;
    outcome.json += record.json;
    outcome.junit += record.junit;
  }
  return outcome;
} catch (const text::output_error& error) {
  return {stopped_word, error.what(), "", "", ""};
} catch (const std::exception& error) {
  return skipped(settings.folder.name, error.what());
}

// A keyboard with nothing to compile needs no process.
struct keyboard_job {
  std::string name;
  std::optional<os::child_process> process;
  keyboard_outcome outcome;

  keyboard_job(const keyboard_folder& folder, const session::common_options& options)
      : name(folder.name) {
    try {
      const keyboard_settings settings = read_settings(folder);
      if (process.emplace().is_child()) {
        os::silence_standard_streams();
        process->send(run_keyboard(settings, options).packed());
        _exit(0);
      }
    } catch (const text::input_error& error) {
      outcome = skipped(name, error.what());
    }
  }

  void finish() {
    if (process) {
      const os::child_process::outcome ended = process->wait();
      outcome = ended.reply ? keyboard_outcome::unpacked(*ended.reply)
                            : skipped(name, "its check " + os::describe_end(ended));
    }
  }
};

std::vector<std::string> defining_files(const std::vector<keyboard_folder>& keyboards) {
  std::set<std::string> paths;
  for (const keyboard_folder& keyboard : keyboards) {
    for (const std::string& level : keyboard.levels) {
      paths.insert({level + "/info.json", level + "/keyboard.json"});
    }
  }
  return {paths.begin(), paths.end()};
}

class tree_report {
 public:
  tree_report(const std::vector<keyboard_folder>& keyboards, const session::common_options& options)
      : options_(options), files_(options, defining_files(keyboards)), total_(keyboards.size()) {}

  void take(const std::string& name, const keyboard_outcome& outcome) {
    ++counts_[outcome.verdict];
    show(fmt::format("{:<8}{:<36}  {}\n", outcome.verdict, text::printable(name),
                     text::printable(outcome.brief)));
    if (!outcome.findings.empty()) {
      ++with_findings_;
      findings_ += fmt::format("\n{}:\n{}", text::printable(name), outcome.findings);
    }
    if (files_.json) {
      files_.json->write(outcome.json);
    }
    suites_ += files_.junit ? outcome.junit : "";
    show_progress(
        fmt::format("{} of {} keyboards, {} failed", ++taken_, total_, counts_[failed_word]));
  }

  void show_progress(const std::string& line) const {
    if (on_terminal_) {
      std::fputs(("\r\033[K" + line).c_str(), stderr);
    }
  }

  int close() {
    if (files_.junit) {
      files_.junit->write(report::junit_document(suites_));
    }
    files_.commit();
    const int checked = counts_[passed_word] + counts_[failed_word];
    show(
        fmt::format("{}\n{} of {} keyboards checked: {} passed, {} failed, {} with errors or "
                    "warnings. {} skipped.\n",
                    findings_, checked, total_, counts_[passed_word], counts_[failed_word],
                    with_findings_, counts_[skipped_word]));
    if (checked == 0) {
      session::warn("none of these keyboards could be checked.");
      return session::exit_status::bad_input;
    }
    show(
        "Currents are for white at max_brightness. REXT is assumed, unless --set '*.rext=...' "
        "gives it.\n");
    return counts_[failed_word] > 0 ? session::exit_status::failed : session::exit_status::passed;
  }

 private:
  void show(const std::string& lines) const {
    show_progress("");
    if (options_.claims_stdout()) {
      std::fputs(lines.c_str(), stderr);
    } else {
      session::print(lines);
    }
  }

  const session::common_options& options_;
  session::output_set files_;
  std::size_t total_;
  std::size_t taken_ = 0;
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  std::map<std::string, int> counts_;  // by verdict
  int with_findings_ = 0;
  std::string findings_, suites_;
};

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

int check_many(const std::vector<keyboard_folder>& keyboards,
               const session::common_options& options, int jobs) {
  session::catch_signals();
  tree_report results(keyboards, options);
  const int most_running = jobs > 0 ? jobs : usable_cores();
  std::deque<keyboard_job> started;  // reported in this order, so that runs can be compared
  int running = 0;
  std::string stop;
  for (auto next = keyboards.begin(); next != keyboards.end() || !started.empty();) {
    next = stop.empty() && !session::was_interrupted() ? next : keyboards.end();
    const bool can_report = !started.empty() && !started.front().process;
    if (!can_report && next != keyboards.end() && running < most_running) {
      running += started.emplace_back(*next++, options).process ? 1 : 0;
    } else if (!started.empty()) {
      keyboard_job& oldest = started.front();
      oldest.finish();
      running -= oldest.process ? 1 : 0;
      if (oldest.outcome.verdict == stopped_word) {
        stop = oldest.outcome.brief;
      } else if (stop.empty() && !session::was_interrupted()) {
        results.take(oldest.name, oldest.outcome);
      }
      started.pop_front();
    }
  }
  if (session::was_interrupted() || !stop.empty()) {
    results.show_progress("");
    throw text::output_error(session::was_interrupted() ? "interrupted; no file was written."
                                                        : stop);
  }
  return results.close();
}

}  // namespace is31sim::qmk
