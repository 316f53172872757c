#include "testbench/formats/report/terminal.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "testbench/formats/report/figures.h"
#include "testbench/formats/report/finding_groups.h"
#include "testbench/formats/report/led_picture.h"
#include "testbench/formats/report/safe_text.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/strings.h"

namespace is31sim::report {
namespace {

using text::printable;

constexpr std::size_t most_callers = 3;
constexpr std::size_t most_failed_expectations = 20;

constexpr std::string_view bold = "1";
constexpr std::string_view bold_red = "1;31";
constexpr std::string_view bold_green = "1;32";
constexpr std::string_view bold_yellow = "1;33";
constexpr std::string_view cyan = "36";

// Colours the first `word` in `lines`, which are wrapped already.
std::string painted(std::string lines, std::string_view word, std::string_view code, bool colour) {
  const auto at = lines.find(word);
  if (colour && at != std::string::npos && !word.empty()) {
    lines.replace(at, word.size(), fmt::format("\033[{}m{}\033[0m", code, word));
  }
  return lines;
}

std::string paragraph(std::string_view lead, std::string_view raw) {
  std::string one_line{raw};
  std::replace(one_line.begin(), one_line.end(), '\n', ' ');
  return wrapped(lead, printable(one_line), screen_columns);
}

std::string labelled(std::string_view label, std::string_view raw) {
  return paragraph(fmt::format("{:<7} ", label), raw);
}

// As a compiler would begin it, so that editors can jump to the place.
std::string finding_heading(const run_result& result, const finding_result& found, bool colour) {
  const rules::rule& broken = *found.finding.broken;
  const std::string title = fmt::format("{}: {}", rules::name_of(broken.level), broken.name);
  const std::string start =
      printable(found.where.empty() ? title : with_place(found.where.front(), title));
  const std::string rest = printable("(" + circumstances_of(result, found) + ")");
  const bool fits = text_width(start) + text_width(rest) < screen_columns;
  const std::string_view code = found.allowed                            ? bold
                                : broken.level == rules::severity::error ? bold_red
                                                                         : bold_yellow;
  return painted(start, title, code, colour) + (fits ? " " : "\n  ") + rest + '\n';
}

std::string finding_body(const finding_result& found, bool with_fix) {
  std::string lines;
  for (std::size_t depth = 1; depth < found.where.size() && depth <= most_callers; ++depth) {
    lines += "  called from " + text::to_string(found.where[depth]) + '\n';
  }
  lines += paragraph("  ", found.finding.what);
  if (with_fix && !found.finding.fix.empty()) {
    lines += paragraph("  Fix: ", found.finding.fix);
  }
  return lines;
}

std::string group_in_full(const run_result& result, const finding_group& group, bool colour) {
  const std::size_t shown = worth_showing(group);
  std::string lines;
  for (std::size_t index = 0; index < shown; ++index) {
    const bool fix_is_new =
        index == 0 || group[index]->finding.fix != group[index - 1]->finding.fix;
    lines += finding_heading(result, *group[index], colour);
    lines += finding_body(*group[index], fix_is_new);
  }
  if (shown < group.size()) {
    lines +=
        paragraph("  ", fmt::format("{} more like it ({}); --json lists them all.",
                                    group.size() - shown, subjects_from(result, group, shown)));
  }
  return lines;
}

std::string group_in_brief(const run_result& result, const finding_group& group, bool colour) {
  const rules::finding& first = group.front()->finding;
  const std::string_view kind = group.front()->allowed ? "allowed" : "note";
  const std::string subjects = subjects_from(result, group, 0);
  const std::string words =
      fmt::format("{}{}: {}", first.broken->name, subjects.empty() ? "" : " (" + subjects + ")",
                  group.front()->allowed ? first.broken->summary : first.what);
  return painted(paragraph(fmt::format("{}: ", kind), words), kind, cyan, colour);
}

std::string expectations_section(const run_result& result, bool colour) {
  constexpr std::string_view title = "expectation failed";
  constexpr std::string_view idle_check_title = "warning: this check cannot fail";
  std::string lines;
  std::size_t failures = 0;
  for (const expectation_result& expectation : result.expectations) {
    if (!expectation.passed && ++failures <= most_failed_expectations) {
      lines += painted(printable(with_place(expectation.where, title)), title, bold_red, colour);
      lines += '\n' + paragraph("  ", expectation.message);
    } else if (expectation.checks_nothing) {
      lines += painted(printable(with_place(expectation.where, idle_check_title)), idle_check_title,
                       bold_yellow, colour);
      lines += '\n' + paragraph("  ", expectation.message);
    }
  }
  if (failures > most_failed_expectations) {
    lines += fmt::format("{} more failed; --json lists them all.\n",
                         failures - most_failed_expectations);
  }
  return lines;
}

std::string findings_section(const run_result& result, bool colour) {
  std::vector<std::string> blocks;
  for (const finding_group& group : serious_findings(result)) {
    blocks.push_back(group_in_full(result, group, colour));
  }
  blocks.push_back(expectations_section(result, colour));
  blocks.emplace_back();
  for (const finding_group& group : lesser_findings(result)) {
    blocks.back() += group_in_brief(result, group, colour);
  }
  return joined(blocks, "\n");
}

std::string figures_section(const run_result& result) {
  std::string lines;
  const std::vector<std::string> reasons = darkness_of(result);
  for (std::size_t index = 0; index < reasons.size(); ++index) {
    lines += labelled(index == 0 ? "Dark" : "", reasons[index]);
  }
  for (const figure& one : figures_of(result)) {
    lines += labelled(one.label, one.words);
  }
  for (const std::string& assumption : result.assumptions) {
    lines += labelled(&assumption == &result.assumptions.front() ? "Assumed" : "", assumption);
  }
  for (const std::string& remark : result.remarks) {
    // A remark that fits keeps its spacing, since it may be a row of a table. One that lists
    // options stays on one line, so that they can be pasted.
    const std::string shown = printable(remark);
    const bool lists_options = shown.find(": --") != std::string::npos;
    lines +=
        lists_options || text_width(shown) <= screen_columns ? shown + '\n' : paragraph("", remark);
  }
  return lines;
}

std::string closing_section(const run_result& result, const terminal_options& options) {
  std::string lines;
  if (const std::string ending = ending_text(result); !ending.empty()) {
    lines += paragraph("", ending);
  }
  if (!options.waveform.empty()) {
    lines += fmt::format("Open the waveform: gtkwave {}{}\n", shell_path(options.waveform),
                         options.layout.empty() ? "" : " " + shell_path(options.layout));
  }
  if (!options.html.empty()) {
    lines += fmt::format("Open the report:   xdg-open {}\n", shell_path(options.html));
  }
  const std::string_view verdict = result.passed ? "PASSED" : "FAILED";
  return lines + painted(labelled(verdict, tally_text(result)), verdict,
                         result.passed ? bold_green : bold_red, options.colour);
}

}  // namespace

bool wants_colour(int file_descriptor) {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(file_descriptor) != 0 && (no_colour == nullptr || *no_colour == '\0') &&
         (terminal == nullptr || std::string_view{terminal} != "dumb");
}

std::string terminal_summary(const run_result& result, const terminal_options& options) {
  const std::string title = paragraph("", joined({result.name, conditions_text(result)}, ": "));
  return joined({painted(title, printable(result.name), bold, options.colour) +
                     led_picture(result, options.colour) + figures_section(result),
                 findings_section(result, options.colour), closing_section(result, options)},
                "\n");
}

std::string finding_text(const run_result& result, const finding_result& found) {
  return finding_heading(result, found, false) + finding_body(found, true);
}

}  // namespace is31sim::report
