#include "testbench/formats/report/wording.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/support/text/units.h"

namespace is31sim::report {

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string joined(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string whole;
  for (const std::string& piece : pieces) {
    if (!whole.empty() && !piece.empty()) {
      whole += separator;
    }
    whole += piece;
  }
  return whole;
}

std::string listed(std::vector<std::string> names, std::size_t most) {
  if (names.size() <= most + 1) {
    return joined(names, ", ");
  }
  const std::size_t more = names.size() - most;
  names.resize(most);
  return fmt::format("{} and {} more", joined(names, ", "), more);
}

std::string_view state_name(power_state state) {
  return state == power_state::running             ? "running"
         : state == power_state::software_shutdown ? "software-shutdown"
                                                   : "hardware-shutdown";
}

std::string_view corner_name(timing_corner corner) {
  return corner == timing_corner::typical ? "typ" : corner == timing_corner::fast ? "fast" : "slow";
}

std::string_view ending_name(run_ending ending) {
  switch (ending) {
    case run_ending::time_limit:
      return "time-limit";
    case run_ending::capture_ended:
      return "capture-ended";
    case run_ending::program_failed:
      return "program-failed";
    case run_ending::interrupted:
      return "interrupted";
    case run_ending::completed:
      break;
  }
  return "completed";
}

std::string with_place(const text::source_location& where, std::string_view rest) {
  return joined({text::to_string(where), std::string{rest}}, ": ");
}

std::string subject_of(const run_result& result, const rules::finding& finding) {
  if (finding.chip) {
    return result.board.chips.at(*finding.chip).name;
  }
  return joined({finding.address ? fmt::format("0x{:02x}", *finding.address) : "",
                 finding.bus ? result.board.describe({finding.bus, "", {}}) : ""},
                " on ");
}

std::string circumstances_of(const run_result& result, const finding_result& found) {
  const rules::finding& finding = found.finding;
  return joined(
      {subject_of(result, finding), "at " + text::format_duration(finding.time),
       finding.count > 1 ? counted(finding.count, "time") : "", found.allowed ? "allowed" : ""},
      ", ");
}

std::string conditions_text(const run_result& result) {
  std::vector<std::string> conditions{text::format_duration(result.time) + " simulated"};
  if (result.corner != timing_corner::typical) {
    conditions.push_back(fmt::format("{} corner", corner_name(result.corner)));
  }
  if (result.current != current_corner::typical) {
    conditions.emplace_back(result.current == current_corner::maximum ? "maximum currents"
                                                                      : "minimum currents");
  }
  if (result.on_pins) {
    conditions.emplace_back("bus on pins");
  }
  return joined(conditions, ", ");
}

std::string ending_text(const run_result& result) {
  const std::string time = text::format_duration(result.time);
  switch (result.ending) {
    case run_ending::time_limit:
      return fmt::format("Stopped at the time limit, {}, which is no failure; --for sets it.",
                         time);
    case run_ending::capture_ended:
      return fmt::format("The capture ends at {}.", time);
    case run_ending::program_failed:
      return joined({"The program failed at " + time, result.ending_detail}, ": ");
    case run_ending::interrupted:
      return fmt::format("Interrupted at {}; the figures cover the run so far.", time);
    case run_ending::completed:
      break;
  }
  return "";
}

std::string tally_text(const run_result& result) {
  std::vector<std::string> parts;
  const auto tally = [&](std::string_view noun, const auto& counts) {
    const auto count = std::count_if(result.findings.begin(), result.findings.end(), counts);
    if (count > 0) {
      parts.push_back(counted(count, noun));
    }
  };
  bool strict = false;
  for (const auto level :
       {rules::severity::error, rules::severity::warning, rules::severity::note}) {
    tally(rules::name_of(level), [&](const finding_result& found) {
      strict |= found.fails && found.finding.broken->level != rules::severity::error;
      return !found.allowed && found.finding.broken->level == level;
    });
  }
  tally("allowed finding", [](const finding_result& found) { return found.allowed; });
  if (parts.empty()) {
    parts.emplace_back("no findings");
  }
  if (!result.expectations.empty()) {
    const std::size_t met = result.expectations.size() - result.expectations.failure_count();
    const auto all = static_cast<std::int64_t>(result.expectations.size());
    parts.push_back(fmt::format("{} of {} met", met, counted(all, "expectation")));
  }
  if (result.expectations.idle_count() > 0) {
    parts.emplace_back("the golden holds no picture");
  }
  if (result.chips.empty()) {
    parts.emplace_back("no chip was checked");
  } else if (!result.traffic.first_light) {
    parts.emplace_back("no LED ever lit");
  }
  if (result.ending == run_ending::program_failed) {
    parts.insert(parts.begin(), "the program failed");
  } else if (result.ending == run_ending::interrupted) {
    parts.insert(parts.begin(), "interrupted");
  }
  return joined(parts, ", ") + (strict ? " (with --strict, warnings fail)" : "");
}

}  // namespace is31sim::report
