#include "testbench/session/run.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "models/chips/common/parts.h"
#include "testbench/formats/report/json.h"
#include "testbench/formats/report/junit.h"
#include "testbench/formats/report/terminal.h"
#include "testbench/formats/scenario/player.h"
#include "testbench/session/call_stack.h"
#include "testbench/session/run_trace.h"
#include "testbench/session/run_writers.h"
#include "testbench/support/text/packing.h"

namespace is31sim::session {
namespace {

std::vector<std::string> caveats_of(const board_spec& board) {
  std::vector<std::string> caveats;
  for (const model::part_info& part : model::all_parts()) {
    const auto is_that_part = [&](const chip_spec& chip) { return chip.id == part.id; };
    if (!part.caveat.empty() && std::any_of(board.chips.begin(), board.chips.end(), is_that_part)) {
      caveats.emplace_back(part.caveat);
    }
  }
  return caveats;
}

run_settings settings_for(const common_options& options, const traffic_source& source,
                          const run_order& order) {
  run_settings settings;
  settings.corner = order.corner;
  settings.current = options.current;
  settings.on_pins = options.on_pins;
  settings.inside_users_kernel = source.inside_users_kernel;
  settings.from_power_on = source.from_power_on;
  settings.whole_program = source.whole_program;
  settings.strict = options.strict;
  settings.time_limit = options.run_for ? options.run_for : source.default_limit;
  if (order.lost_byte && settings.time_limit) {
    settings.time_limit = model::saturating_add(*settings.time_limit, time_to_repair);
  }
  if (order.time_limit) {
    settings.time_limit = std::min(*order.time_limit, settings.time_limit.value_or(model::never));
  }
  return settings;
}

template <typename List, typename Item>
void append(List& items, const std::vector<Item>& more) {
  for (const Item& item : more) {
    items.push_back(item);
  }
}

run_trace::end trace_ending(const run_notes& notes) {
  if (notes.ending == run_ending::program_failed) {
    return notes.died ? run_trace::end::died : run_trace::end::gave_up;
  }
  return notes.ending == run_ending::completed ? run_trace::end::completed
                                               : run_trace::end::stopped;
}

}  // namespace

os::reply run_record::packed() && {
  os::reply fields = os::reply_of(text::pack(
      {name, std::to_string(static_cast<int>(ending)), passed ? "passed" : "", summary, trace}));
  fields.push_back(std::move(json));
  fields.push_back(std::move(junit));
  return fields;
}

run_record run_record::unpacked(os::reply fields) {
  const std::vector<std::string> words = text::unpack(fields.at(0).text());
  return {words.at(0),
          static_cast<run_ending>(std::stoi(words.at(1))),
          !words.at(2).empty(),
          words.at(3),
          std::move(fields.at(1)),
          std::move(fields.at(2)),
          words.at(4)};
}

board_spec board_for(const common_options& options, const traffic_source& source) {
  board_spec board = options.board && !source.board_follows_options ? *options.board : source.board;
  if (board.chips.empty() && source.needs_chip) {
    throw text::input_error({source.name}, "the board has no chip; add one, such as --chip " +
                                               model::example_chip() +
                                               ", or give --board FILE.toml");
  }
  if (!options.board) {
    add_devices(options, board);
  }
  override_board(options, board);
  return board;
}

struct run::state {
  state(const common_options& given, const traffic_source& played, run_order ordered)
      : options(given),
        source(played),
        order(std::move(ordered)),
        shown(options.run_for),
        board(board_for(options, source), settings_for(options, source, order)),
        player(board, scenario::parse_option_steps(options.timed_steps, options.expectations,
                                                   board.board())) {}

  const common_options& options;
  const traffic_source& source;
  run_order order;
  run_notes notes;
  progress shown;
  call_site_finder call_sites;
  simulation board;
  scenario::player player;
  std::optional<run_writers> writers;
  std::optional<trace_recorder> tracer;

  void run_on() {
    if (notes.ending != run_ending::completed || !options.run_for ||
        board.now() >= *options.run_for) {
      return;
    }
    try {
      board.run_until(*options.run_for);
    } catch (const run_stopped& stopped) {
      notes.ending = stopped.why;
    }
  }

  run_result final_result() {
    run_result result = player.finish(notes.ending);
    result.name = source.name;
    result.ending_detail = notes.ending_detail;
    append(result.expectations, notes.expectations);
    append(result.expectations, order.expectations);
    append(result.assumptions, notes.assumptions);
    append(result.assumptions, caveats_of(result.board));
    append(result.remarks, notes.remarks);
    append(result.remarks, order.remarks);
    if (notes.amend) {
      notes.amend(result);
    }
    result.judge();
    if (writers) {
      writers->finish(result);
    }
    return result;
  }

  report::terminal_options summary_options() const {
    report::terminal_options wanted;
    wanted.colour = report::wants_colour(options.claims_stdout() ? STDERR_FILENO : STDOUT_FILENO);
    if (const output_set* files = order.files) {
      wanted.layout = files->layout ? files->layout->path() : files->users_layout;
      // With no layout it went to a pipe or a device, where there is nothing to open.
      wanted.waveform = wanted.layout.empty() ? "" : options.vcd;
      wanted.html = is_stdout(options.html) ? "" : options.html;
    }
    return wanted;
  }
};

run::run(const common_options& options, const traffic_source& source, run_order order)
    : state_(std::make_unique<state>(options, source, std::move(order))) {
  state& self = *state_;
  self.notes.player = &self.player;
  self.notes.is_for_sweep = self.order.lost_byte.has_value();
  for (const std::string& entry : options.allow) {
    text::located({"--allow"}, [&] { self.board.allow(entry); });
  }
  if (self.order.lost_byte) {
    self.tracer.emplace(self.board, *self.order.lost_byte);
    return;
  }
  if (source.names_call_sites) {
    self.board.use_sites(&self.call_sites);
  }
  if (self.shown.is_wanted()) {
    self.board.watch(self.shown);
  }
  if (self.order.files != nullptr) {
    self.writers.emplace(options, *self.order.files, self.board, source.is_capture, self.shown);
  }
}

run::~run() = default;

simulation& run::board() { return state_->board; }

run_notes& run::notes() { return state_->notes; }

void run::show_progress_when(std::function<bool()> has_terminal) {
  state_->shown.show_only_when(std::move(has_terminal));
}

void run::play() {
  try {
    state_->source.play(state_->board, state_->notes);
  } catch (const run_stopped& stopped) {
    state_->notes.ending = stopped.why;
  } catch (const text::input_error& error) {
    throw error.at({state_->source.name});
  }
}

run_record run::finish() {
  state& self = *state_;
  self.run_on();
  run_record record;
  record.name = self.source.name;
  record.ending = self.notes.ending;
  if (self.tracer) {
    record.trace = self.tracer->finish(trace_ending(self.notes), self.notes.ending_detail).packed();
    return record;
  }
  const run_result result = self.final_result();
  self.shown.clear();
  record.passed = result.passed;
  record.summary = report::terminal_summary(result, self.summary_options());
  if (!self.options.json.empty()) {
    record.json = report::json_line(result, self.source.json_members);
  }
  if (!self.options.junit.empty()) {
    record.junit = report::junit_suite(result);
  }
  return record;
}

}  // namespace is31sim::session
