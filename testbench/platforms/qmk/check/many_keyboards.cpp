#include "testbench/platforms/qmk/check/many_keyboards.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <set>

#include "testbench/formats/report/json.h"
#include "testbench/formats/report/junit.h"
#include "testbench/formats/report/safe_text.h"
#include "testbench/formats/report/terminal.h"
#include "testbench/formats/report/wording.h"
#include "testbench/platforms/qmk/check/keyboard_run.h"
#include "testbench/session/interrupt.h"
#include "testbench/session/session.h"
#include "testbench/session/worker_pool.h"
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

  os::reply packed() const {
    return os::reply_of(text::pack({verdict, brief, findings, json, junit}));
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

keyboard_outcome outcome_of(const std::string& name, const os::child_process::outcome& ended) {
  if (!ended.reply) {
    return skipped(name, "its check " + os::describe_end(ended));
  }
  const std::vector<std::string> fields = text::unpack(ended.reply->at(0).text());
  return {fields.at(0), fields.at(1), fields.at(2), fields.at(3), fields.at(4)};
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
    const session::run_record record = run.finish();
    outcome.verdict = record.passed ? outcome.verdict : failed_word;
    outcome.json += record.json.text();
    outcome.junit += record.junit.text();
  }
  return outcome;
} catch (const text::output_error& error) {
  return {stopped_word, error.what(), "", "", ""};
} catch (const std::exception& error) {
  return skipped(settings.folder.name, error.what());
}

// A driver may crash or spoil memory, so a keyboard that has one gets a process of its own.
keyboard_outcome check_in_worker(const keyboard_folder& folder,
                                 const session::common_options& options) try {
  if (simulation::stop_is_requested()) {
    return {stopped_word, "interrupted; no file was written.", "", "", ""};
  }
  const keyboard_settings settings = read_settings(folder);
  const os::child_process process;
  if (process.is_child()) {
    os::silence_standard_streams();
    process.send(run_keyboard(settings, options).packed());
    _exit(0);
  }
  return outcome_of(folder.name, process.wait());
} catch (const text::input_error& error) {
  return skipped(folder.name, error.what());
} catch (const std::exception& error) {
  return {stopped_word, error.what(), "", "", ""};
}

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
    suites_.append(files_.junit ? outcome.junit : "");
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
      report::write_junit_document(suites_, *files_.junit);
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
  std::string findings_;
  os::spool suites_;
};

}  // namespace

int check_many(const std::vector<keyboard_folder>& keyboards,
               const session::common_options& options) {
  session::catch_signals();
  tree_report results(keyboards, options);
  session::worker_pool pool(keyboards.size(), options.jobs.value_or(session::usable_cores()),
                            session::worker_pool::worker_life::many_jobs);
  const auto work = [&] { return check_in_worker(keyboards[pool.job()], options).packed(); };
  for (const keyboard_folder& folder : keyboards) {
    const keyboard_outcome outcome = outcome_of(folder.name, pool.next(work));
    if (session::was_interrupted() || outcome.verdict == stopped_word) {
      results.show_progress("");
      throw text::output_error(session::was_interrupted() ? "interrupted; no file was written."
                                                          : outcome.brief);
    }
    results.take(folder.name, outcome);
  }
  return results.close();
}

}  // namespace is31sim::qmk
