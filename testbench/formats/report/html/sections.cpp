#include "testbench/formats/report/html/sections.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/formats/report/figures.h"
#include "testbench/formats/report/finding_groups.h"
#include "testbench/formats/report/html/moment_book.h"
#include "testbench/formats/report/html/page_data.h"
#include "testbench/formats/report/safe_text.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::report::html {
namespace {

constexpr std::size_t longest_text = 1000;
constexpr std::size_t most_list_bytes = 100'000;
constexpr std::size_t most_places = 4;

// As many as the page has room for.
std::string bounded(const std::vector<std::string>& items, std::size_t never_made = 0) {
  std::string markup;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (markup.size() > most_list_bytes) {
      return markup +
             fmt::format(R"(<li class="more">{} more are left out; --json lists them.</li>)",
                         items.size() - index + never_made);
    }
    markup += items[index];
  }
  return markup;
}

std::string card(std::string_view kind, std::string_view title, const std::string& beside,
                 const std::string& body) {
  return fmt::format(
      R"(<li class="finding {0}"><div class="finding-head"><span class="badge">{0}</span>)"
      "<h3>{1}</h3>{2}</div>{3}</li>\n",
      kind, title, beside, body);
}

std::string code_of(const text::source_location& where) {
  return where.file.empty() ? "" : "<code>" + shown_text(text::to_string(where)) + "</code>";
}

std::string jump_button(picoseconds time, std::optional<std::size_t> moment = {},
                        std::optional<int> chip = {}) {
  return fmt::format(
      R"(<button type="button" class="jump" data-time="{}" data-moment="{}" data-chip="{}">)"
      "Go to {}</button>",
      json_seconds(time), moment ? std::to_string(*moment) : "", chip.value_or(-1),
      text::format_duration(time));
}

std::string finding_card(const run_result& result, const finding_result& found,
                         page_listing& listing) {
  const rules::finding& finding = found.finding;
  std::vector<std::string> places;
  for (std::size_t depth = 0; depth < found.where.size() && depth < most_places; ++depth) {
    places.push_back(code_of(found.where[depth]));
  }
  const std::string about =
      joined({shown_text(subject_of(result, finding)), joined(places, " called from "),
              finding.count > 1 ? counted(finding.count, "time") : ""},
             " · ");
  return card(found.allowed ? "allowed" : rules::name_of(finding.broken->level),
              finding.broken->name,
              fmt::format(R"(<span class="about">{}</span>{})", about,
                          jump_button(finding.time, listing.add(finding.moment), finding.chip)),
              fmt::format(R"(<p>{}</p><p class="fix"><b>Fix</b> {}</p>)", shown_text(finding.what),
                          shown_text(finding.fix)));
}

// Those after the first `shown` are folded away.
std::string group_cards(const run_result& result, const finding_group& group, std::size_t shown,
                        page_listing& listing) {
  std::vector<std::string> open;
  std::vector<std::string> folded;
  for (const finding_result* found : group) {
    (open.size() < shown ? open : folded).push_back(finding_card(result, *found, listing));
  }
  if (!folded.empty()) {
    open.push_back(fmt::format(
        "<li><details><summary>{} more like it ({})</summary><ul>{}</ul></details></li>\n",
        folded.size(), shown_text(subjects_from(result, group, shown)), bounded(folded)));
  }
  return joined(open, "");
}

std::string expectation_card(const expectation_result& expectation, const failure_moments& failures,
                             page_listing& listing) {
  std::string jump;
  if (expectation.time) {
    const auto seen = failures.find({expectation.where.line, *expectation.time});
    jump = jump_button(*expectation.time,
                       seen == failures.end() ? std::nullopt : listing.add(seen->second));
  }
  return card(expectation.passed ? "warning" : "failed",
              expectation.passed ? "this check cannot fail" : "expectation",
              fmt::format(R"(<span class="about">{}</span>{})", code_of(expectation.where), jump),
              "<p>" + shown_text(expectation.message) + "</p>");
}

// There may be half a million, so cards are made only up to the first that finds no room.
std::string expectation_cards(const expectation_list& expectations, const failure_moments& failures,
                              page_listing& listing) {
  std::vector<std::string> cards;
  std::size_t bytes_before_last = 0;
  std::size_t never_made = 0;
  for (const expectation_result& expectation : expectations) {
    if (expectation.passed && !expectation.checks_nothing) {
      continue;
    }
    if (bytes_before_last > most_list_bytes) {
      ++never_made;
    } else {
      bytes_before_last += cards.empty() ? 0 : cards.back().size();
      cards.push_back(expectation_card(expectation, failures, listing));
    }
  }
  return bounded(cards, never_made);
}

}  // namespace

std::string shown_text(const std::string& raw) {
  return markup_text(clipped(text::printable(raw), longest_text));
}

std::string findings_markup(const run_result& result, const failure_moments& failures,
                            page_listing& listing) {
  std::vector<std::string> serious;
  std::vector<std::string> lesser;
  if (result.ending == run_ending::program_failed) {
    serious.push_back(card("failed", "program", jump_button(result.time),
                           "<p>" + shown_text(ending_text(result)) + "</p>"));
  }
  for (const finding_group& group : serious_findings(result)) {
    serious.push_back(group_cards(result, group, worth_showing(group), listing));
  }
  const std::string failed = expectation_cards(result.expectations, failures, listing);
  for (const finding_group& group : lesser_findings(result)) {
    lesser.push_back(group_cards(result, group, 1, listing));
  }
  return bounded(serious) + failed + bounded(lesser);
}

std::string figures_markup(const run_result& result) {
  std::string markup;
  const auto add = [&](std::string_view label, const std::string& words) {
    if (markup.size() < most_list_bytes) {
      markup += label.empty() ? "" : fmt::format("<dt>{}</dt>", label);
      markup += "<dd>" + shown_text(words) + "</dd>\n";
    }
  };
  const auto add_all = [&](std::string_view label, const std::vector<std::string>& lines) {
    for (const std::string& line : lines) {
      add(&line == &lines.front() ? label : "", line);
    }
  };
  for (const figure& one : figures_of(result)) {
    add(one.label, one.words);
  }
  add_all("Dark", darkness_of(result));
  add_all("Assumed", result.assumptions);
  add_all("Remarks", result.remarks);
  if (const std::string ending = ending_text(result); !ending.empty()) {
    add("End", ending);
  }
  return markup;
}

std::string list_items(const std::vector<std::string>& lines) {
  std::string markup;
  for (const std::string& line : lines) {
    markup += "<li>" + shown_text(line) + "</li>\n";
  }
  return markup;
}

}  // namespace is31sim::report::html
