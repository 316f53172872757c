#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "testbench/formats/report/html.h"
#include "testbench/formats/report/html/assets.h"
#include "testbench/formats/report/html/bus_log.h"
#include "testbench/formats/report/html/frame_history.h"
#include "testbench/formats/report/html/sections.h"
#include "testbench/formats/report/html/supply_history.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/units.h"

namespace is31sim::report {
namespace {

constexpr std::size_t most_moments_kept = 40;
constexpr std::size_t largest_page = 5'000'000;  // above what the histories' own limits add up to

// One pass, so that a user's text is never taken for a {{slot}}.
std::string filled(std::string_view form,
                   const std::map<std::string_view, std::string_view>& slots) {
  std::string page;
  page.reserve(largest_page);
  for (auto open = form.find("{{"); open != std::string_view::npos; open = form.find("{{")) {
    const auto close = form.find("}}", open);
    page += form.substr(0, open);
    page += slots.at(form.substr(open + 2, close - open - 2));
    form.remove_prefix(close + 2);
  }
  return page += form;
}

// With no '<', nothing in the JSON can end its <script> element.
std::string script_safe(const std::string& data) {
  std::string safe;
  safe.reserve(data.size());
  for (const char byte : data) {
    safe += byte == '<' ? std::string_view{"\\u003c"} : std::string_view{&byte, 1};
  }
  return safe;
}

}  // namespace

struct html_recorder::state : run_observer {
  explicit state(const model::chip_list& chips) : frames{chips}, supply{chips} {}

  void before_change(const model::chip_core& chip, picoseconds time) override {
    const bool in_transaction = bus.is_busy(chip.setup().bus_index);
    if (!in_transaction) {
      keep_marked_moments();
    }
    model::chip_set& changed = changed_by_transaction[chip.setup().bus_index];
    const model::chip_set own = model::only_chip(chip.setup().index);
    supply.before_change(chip, time);
    const bool goes_on = in_transaction && (changed & own) != 0;
    if (!goes_on && supply.take_new_height()) {
      frames.keep_as_highest();
    }
    frames.before_change(chip, time, goes_on);
    changed |= own;
  }
  void on_access(const model::chip_core& chip, const model::register_access& access) override {
    frames.on_access(chip, access);
    bus.on_access(chip, access);
  }
  void on_event(const model::chip_core& chip, const model::chip_event& event) override {
    frames.on_event(chip, event);
    supply.on_event(chip, event);
  }
  void on_output(const model::chip_core& chip, const model::output_change& change) override {
    frames.on_output(chip, change);
    supply.on_output(chip, change);
  }
  void on_begin(int bus_index, picoseconds /*begin*/) override {
    keep_marked_moments();
    bus.on_begin(bus_index);
    changed_by_transaction[bus_index] = 0;
  }
  void on_transaction(const model::seen_transaction& transaction) override {
    bus.on_transaction(transaction);
    const model::seen_message& last = transaction.messages.back();
    last_addressed = {transaction.bus_index, last.address, last.chips};
  }
  void on_end(picoseconds time) override {
    supply.advance_to(time);
    frames.keep_present();
  }

  // A finding is made once for each chip, which whatever was just addressed stands for.
  void keep_marked_moments() {
    for (const rules::rule* broken : marked) {
      const std::pair moment{broken, last_addressed};
      const bool rule_is_new = std::none_of(kept.begin(), kept.end(),
                                            [&](const auto& one) { return one.first == broken; });
      if (rule_is_new || (kept.size() < most_moments_kept &&
                          std::find(kept.begin(), kept.end(), moment) == kept.end())) {
        kept.push_back(moment);
        frames.keep_present();
        bus.keep_recent();
      }
    }
    marked.clear();
  }

  std::vector<std::string> thinning() const {
    std::vector<std::string> lines;
    if (const auto slice = frames.slice()) {
      lines.push_back(fmt::format(
          "The LEDs are thinned to each chip's last state in every {}, its set-up, the highest "
          "supply and the moments of findings and failed expectations.",
          text::format_duration(*slice)));
    }
    if (bus.listed() < bus.seen()) {
      lines.push_back(fmt::format(
          "The transactions are thinned to {} of {}: the first, the last and those that lead to "
          "findings. --record keeps them all.",
          bus.listed(), bus.seen()));
    }
    return lines;
  }

  std::string data(const run_result& result) const {
    const auto& budget = result.board.budget_ma;
    return fmt::format(
        R"({{"end":{},"budgetMa":{},"maxIsBound":{},{},{},"supply":{},"transactions":{}}})",
        html::json_seconds(result.time), budget ? fmt::format("{}", *budget) : "null",
        result.supply.max_is_bound, html::board_members(result.board), frames.members(),
        supply.json(), bus.json());
  }

  html::frame_history frames;
  html::supply_history supply;
  html::bus_log bus;

  using addressee = std::tuple<int, int, model::chip_set>;  // bus, address and chips
  addressee last_addressed;
  std::map<int, model::chip_set> changed_by_transaction;  // by bus, since its last one began
  std::vector<const rules::rule*> marked;                 // since the last transaction began
  std::vector<std::pair<const rules::rule*, addressee>> kept;
  std::size_t failures_kept = 0;
};

html_recorder::html_recorder(const model::chip_list& chips)
    : state_{std::make_unique<state>(chips)} {}

html_recorder::~html_recorder() = default;

run_observer& html_recorder::observer() { return *state_; }

void html_recorder::mark(const rules::rule& broken, picoseconds /*time*/) {
  std::vector<const rules::rule*>& marked = state_->marked;
  if (std::find(marked.begin(), marked.end(), &broken) == marked.end()) {
    marked.push_back(&broken);
  }
}

void html_recorder::mark_failure(int line, picoseconds time) {
  if (state_->failures_kept < most_moments_kept) {
    ++state_->failures_kept;
    state_->frames.keep_as_seen(line, time);
    state_->bus.keep_recent();
  }
}

std::string html_recorder::page(const run_result& result) const {
  const std::string data = script_safe(state_->data(result));
  return filled(html::page_markup,
                {{"name", html::shown_text(result.name.empty() ? "is31sim" : result.name)},
                 {"verdict", result.passed ? "Passed" : "Failed"},
                 {"tally", html::shown_text(tally_text(result))},
                 {"conditions", html::shown_text(conditions_text(result))},
                 {"findings", html::findings_markup(result)},
                 {"figures", html::figures_markup(result)},
                 {"thinning", html::list_items(state_->thinning())},
                 {"data", data},
                 {"style", html::page_style},
                 {"script", html::page_script}});
}

}  // namespace is31sim::report
