#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "testbench/formats/report/html.h"
#include "testbench/formats/report/html/assets.h"
#include "testbench/formats/report/html/bus_log.h"
#include "testbench/formats/report/html/frame_history.h"
#include "testbench/formats/report/html/moment_book.h"
#include "testbench/formats/report/html/sections.h"
#include "testbench/formats/report/html/supply_history.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/units.h"

namespace is31sim::report {
namespace {

constexpr std::size_t most_failures_kept = 500;  // more than the page has cards for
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
  explicit state(const model::chip_list& chips) : frames{chips}, supply{chips}, bus{chips} {}

  // Of the transaction under way on a bus, or else its last.
  struct transaction_effects {
    model::chip_set changed = 0;
    double highest_ma = 0;
  };

  void before_change(const model::chip_core& chip, picoseconds time) override {
    model::chip_set& changed = effects[chip.setup().bus_index].changed;
    const model::chip_set own = model::only_chip(chip.setup().index);
    supply.before_change(chip, time);
    const bool goes_on = bus.is_busy(chip.setup().bus_index) && (changed & own) != 0;
    if (!goes_on) {
      note_height();
    }
    moments.fill_present();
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
    double& highest_ma = effects[chip.setup().bus_index].highest_ma;
    highest_ma = std::max(highest_ma, supply.on_output(chip, change));
  }
  void on_begin(int bus_index, picoseconds begin) override {
    moments.fill_present();
    bus.on_begin(bus_index, begin);
    effects[bus_index] = {};
  }
  void on_transaction(const model::seen_transaction& transaction) override {
    bus.on_transaction(transaction);
    moments.note_highest_of_last_row(effects[transaction.bus_index].highest_ma);
    note_height();
    moments.fill_end_of_transaction(transaction.bus_index);
    moments.fill_present();
  }
  void on_lost_transfer(const lost_transfer& lost) override {
    bus.on_lost_transfer(lost);
    moments.note_highest_of_last_row(0);
    if (lost.bus_index) {
      moments.fill_end_of_transaction(*lost.bus_index);
    }
    moments.fill_present();
  }
  void on_end(picoseconds time) override {
    supply.advance_to(time);
    note_height();
    frames.on_end();
  }

  void note_height() {
    if (supply.take_new_height()) {
      highest = moments.bookmark({});
    }
  }

  std::vector<std::string> thinning(const html::page_listing& listing) const {
    std::vector<std::string> lines;
    if (const auto slice = frames.slice()) {
      lines.push_back(fmt::format(
          "The LEDs are thinned to each chip's last state in every {}, its set-up, the highest "
          "supply and the moments of findings and failed expectations.",
          text::format_duration(*slice)));
    }
    if (static_cast<std::int64_t>(listing.row_count()) < bus.seen()) {
      lines.push_back(fmt::format(
          "The transactions are thinned to {} of {}: the first, the last and those that lead to "
          "findings. --record keeps them all.",
          listing.row_count(), bus.seen()));
    }
    return lines;
  }

  std::string data(const run_result& result, const html::page_listing& listing,
                   std::optional<std::size_t> highest_moment) const {
    const auto& budget = result.board.budget_ma;
    return fmt::format(
        R"({{"end":{},"budgetMa":{},"maxIsBound":{},{},{},"reasons":{},"supply":{},"highest":{}}})",
        html::json_seconds(result.time), budget ? fmt::format("{}", *budget) : "null",
        result.supply.max_is_bound, html::board_members(result.board), listing.members(),
        frames.reasons_json(), supply.json(),
        highest_moment ? std::to_string(*highest_moment) : "null");
  }

  html::frame_history frames;
  html::supply_history supply;
  html::bus_log bus;
  html::moment_book moments{frames, bus};

  std::map<int, transaction_effects> effects;  // by bus
  rules::bookmark highest;                     // supply
  html::failure_moments failures;
};

html_recorder::html_recorder(const model::chip_list& chips)
    : state_{std::make_unique<state>(chips)} {}

html_recorder::~html_recorder() = default;

run_observer& html_recorder::observer() { return *state_; }

rules::bookmark_maker html_recorder::bookmarks() {
  return [&moments = state_->moments](std::optional<int> bus) { return moments.bookmark(bus); };
}

void html_recorder::mark_failure(int line, picoseconds time) {
  if (state_->failures.size() < most_failures_kept) {
    const std::optional<int> busy = state_->bus.last_busy_bus();
    mark_failure(
        line, time,
        busy ? state_->moments.bookmark_inside_transaction(*busy) : state_->moments.bookmark({}));
    state_->moments.fill_present();
  }
}

void html_recorder::mark_failure(int line, picoseconds time, rules::bookmark seen) {
  state_->failures[{line, time}] = std::move(seen);
}

std::string html_recorder::page(const run_result& result) {
  state_->moments.fill_all();
  html::page_listing listing{state_->frames, state_->bus};
  const std::optional<std::size_t> highest = listing.add(state_->highest);
  const std::string findings = html::findings_markup(result, state_->failures, listing);
  listing.add_earlier_rows();
  const std::string data = script_safe(state_->data(result, listing, highest));
  return filled(html::page_markup,
                {{"name", html::shown_text(result.name.empty() ? "is31sim" : result.name)},
                 {"verdict", result.passed ? "Passed" : "Failed"},
                 {"tally", html::shown_text(tally_text(result))},
                 {"conditions", html::shown_text(conditions_text(result))},
                 {"findings", findings},
                 {"figures", html::figures_markup(result)},
                 {"thinning", html::list_items(state_->thinning(listing))},
                 {"data", data},
                 {"style", html::page_style},
                 {"script", html::page_script}});
}

}  // namespace is31sim::report
