#include "testbench/formats/scenario/track.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "testbench/formats/scenario/step_syntax.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

// Makes a finder current for as long as it lives.
class site_scope {
 public:
  site_scope(simulation& simulated, site_finder& finder)
      : simulated_(simulated), outer_(simulated.use_sites(&finder)) {}
  site_scope(const site_scope&) = delete;
  site_scope& operator=(const site_scope&) = delete;
  ~site_scope() { simulated_.use_sites(outer_); }

 private:
  simulation& simulated_;
  site_finder* outer_;
};

}  // namespace

track::track(simulation& simulated, std::shared_ptr<const step_store> steps, last_transaction& last)
    : simulated_(simulated), steps_(std::move(steps)), scores_(*steps_), last_(last) {}

// An option has no line, and no_site is 0.
rules::site track::current() { return static_cast<rules::site>(line_) + 1; }

std::vector<text::source_location> track::resolve(rules::site site) const {
  return {{steps_->source(), static_cast<int>(site - 1)}};
}

void track::play_in_order() {
  struct loop {
    step_store::position body;
    std::int64_t passes_left;
  };
  std::vector<loop> loops;
  message_buffer buffer;
  const site_scope scope(simulated_, *this);
  simulated_.run_for({});  // what --at has for time 0 comes first
  for_each_step([&](const step& next, std::string_view payload, step_store::cursor& cursor) {
    if (const auto* opening = std::get_if<actions::repeat>(&next.action)) {
      if (opening->count == 0) {
        cursor.at = opening->after_end;
      } else {
        loops.push_back({cursor.at, opening->count});
      }
    } else if (std::holds_alternative<actions::end>(next.action)) {
      if (--loops.back().passes_left == 0) {
        loops.pop_back();
      } else {
        cursor.at = loops.back().body;
      }
      if (simulation::stop_is_requested()) {  // the loop may take no simulated time
        throw run_stopped{run_ending::interrupted};
      }
    } else if (next.delay == at_once) {
      perform(next, payload, buffer);
    } else {
      const step later{on_bus(std::get<stimulus>(next.action), bus_), next.delay, next.line};
      schedule(model::saturating_add(simulated_.now(), next.delay), {{later, {}}});
    }
  });
  for (const auto& entry : started_) {
    wait_until_ended(entry.second);
  }
}

// Steps at one time share an action, so that each waits for the one before.
void track::schedule_all() {
  const auto waits = [](const expectation& each) { return each.within.count() > 0; };
  if (std::any_of(steps_->expectations().begin(), steps_->expectations().end(), waits)) {
    simulated_.watch(background_);
  }
  std::vector<kept_step> group;
  for_each_step([&](const step& next, std::string_view payload, step_store::cursor& /*cursor*/) {
    if (!group.empty() && group[0].what.delay != next.delay) {
      schedule(group[0].what.delay, group);
      group.clear();
    }
    group.push_back({next, std::string(payload)});
  });
  schedule(group[0].what.delay, group);
}

// A run that was cut short cannot wait for anything.
void track::check_all(run_ending ending) {
  for_each_step([&](const step& next, std::string_view payload, step_store::cursor& /*cursor*/) {
    const std::size_t index = std::get<actions::check>(next.action).expectation;
    expectation_check check = check_of(index, payload);
    check.ending = ending;
    try {
      if (ending == run_ending::completed) {
        wait_for(check);
      }
    } catch (const run_stopped&) {
      // It is judged as it stands.
    }
    scores_.judge(index, check);
    // It is too late to exempt the transaction, so its finding is allowed.
    if (check.expected.about == expectation::subject::nack && last_.nacked) {
      simulated_.allow(fmt::format("no-ack@0x{:02x}", last_.address));
    }
  });
}

void track::report(run_result& result) const {
  scores_.report(result);
  if (steps_due_ > 0) {
    result.remarks.push_back(fmt::format(
        "{}: the run ended at {}, before {} of its timed steps came due; --for makes it longer",
        text::to_string({steps_->source(), 0}), text::format_duration(result.time), steps_due_));
  }
}

template <typename Visit>
void track::for_each_step(Visit visit) {
  step_store::cursor cursor(*steps_);
  step next;
  try {
    for (std::string_view payload; cursor.next(next, payload);) {
      line_ = next.line;
      visit(next, payload, cursor);
    }
  } catch (const text::input_error& error) {
    throw error.at({steps_->source(), next.line});
  }
}

void track::schedule(picoseconds time, const std::vector<kept_step>& group) {
  steps_due_ += group.size();
  const auto action = [this, group] {
    const site_scope scope(simulated_, *this);
    const int interrupted_line = line_;
    message_buffer buffer;
    for (const kept_step& each : group) {
      --steps_due_;
      line_ = each.what.line;
      if (const auto* check = std::get_if<actions::check>(&each.what.action)) {
        const std::size_t index = check->expectation;
        scores_.note_waiting(index);
        background_.begin(check_of(index, each.payload),
                          [this, index](const auto& ended) { scores_.judge(index, ended); });
      } else {
        perform(each.what, each.payload, buffer);
      }
    }
    line_ = interrupted_line;
  };
  const auto transfers = [](const kept_step& each) {
    return std::holds_alternative<actions::transact>(each.what.action);
  };
  if (std::any_of(group.begin(), group.end(), transfers)) {
    simulated_.at_free_bus(time, action);
  } else {
    simulated_.at(time, action);
  }
}

void track::perform(const step& next, std::string_view payload, message_buffer& buffer) {
  if (const auto* transaction = std::get_if<actions::transact>(&next.action)) {
    transact(*transaction, payload, buffer);
  } else if (const auto* choice = std::get_if<actions::use_bus>(&next.action)) {
    bus_ = choice->number;
  } else if (const auto* pause = std::get_if<actions::wait>(&next.action)) {
    simulated_.run_for(pause->span);
  } else if (const auto* change = std::get_if<stimulus>(&next.action)) {
    simulated_.apply(on_bus(*change, bus_));
  } else {
    const std::size_t index = std::get<actions::check>(next.action).expectation;
    const expectation_check check = check_of(index, payload);
    scores_.note_waiting(index);
    if (check.expected.is_about_last_transaction() && last_started_ != nullptr) {
      wait_until_ended(*last_started_);
      note_last(last_started_->messages, *last_started_->outcome);
    }
    wait_for(check);
    scores_.judge(index, check);
  }
}

[[gnu::flatten]] void track::transact(const actions::transact& how, std::string_view packed,
                                      message_buffer& buffer) {
  const std::optional<int> bus = how.bus ? how.bus : bus_;
  if (!how.in_background) {
    const std::vector<i2c_message>& messages = buffer.unpack(packed);
    note_last(messages, simulated_.transfer(
                            {messages.data(), messages.size(), how.nack_expected, false, bus}));
    last_started_ = nullptr;
    return;
  }
  started_transaction& started = started_[simulated_.bus_index(bus)];
  wait_until_ended(started);
  started.messages = started.buffer.unpack(packed);
  started.outcome.reset();
  last_started_ = &started;
  simulated_.begin_transfer(
      {started.messages.data(), started.messages.size(), how.nack_expected, false, bus},
      [&started](transfer_status status) { started.outcome = status; });
}

void track::wait_until_ended(const started_transaction& started) {
  simulated_.run_until([&] { return started.outcome.has_value(); }, model::never);
}

void track::note_last(const std::vector<i2c_message>& messages, transfer_status status) {
  last_.happened = true;
  last_.nacked = status != transfer_status::ok;
  last_.read.clear();
  for (const i2c_message& message : messages) {
    if (message.is_read) {
      last_.read.insert(last_.read.end(), message.data, message.data + message.size);
    }
  }
}

expectation_check track::check_of(std::size_t index, std::string_view payload) const {
  return {steps_->expectations()[index], payload, simulated_, last_};
}

}  // namespace is31sim::scenario
