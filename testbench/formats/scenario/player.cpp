#include "testbench/formats/scenario/player.h"

#include <algorithm>

#include "testbench/formats/scenario/track.h"

namespace is31sim::scenario {
namespace {

bool asks_about_transactions(const std::shared_ptr<const step_store>& steps) {
  return steps &&
         std::any_of(steps->expectations().begin(), steps->expectations().end(),
                     [](const expectation& each) { return each.is_about_last_transaction(); });
}

}  // namespace

struct player::state : run_observer {
  explicit state(simulation& board) : simulated(board) {}

  void on_transaction(const model::seen_transaction& transaction) override {
    last_on_bus.happened = true;
    last_on_bus.nacked = transaction.nacked();
    last_on_bus.address = transaction.messages.back().address;
    last_on_bus.read.clear();
    for (const model::seen_message& message : transaction.messages) {
      if (message.is_read) {
        last_on_bus.read.insert(last_on_bus.read.end(), message.data.begin(), message.data.end());
      }
    }
  }

  simulation& simulated;
  bool cut_short = false;
  last_transaction last_of_scenario;
  last_transaction last_on_bus;  // what the options ask about, whoever sent it
  std::optional<track> scenario, timed, at_end;
};

player::player(simulation& simulated, const option_steps& options)
    : state_(std::make_unique<state>(simulated)) {
  if (asks_about_transactions(options.timed) || asks_about_transactions(options.at_end)) {
    simulated.watch(*state_);
  }
  if (options.timed) {
    state_->timed.emplace(simulated, options.timed, state_->last_on_bus).schedule_all();
  }
  if (options.at_end) {
    state_->at_end.emplace(simulated, options.at_end, state_->last_on_bus);
  }
}

player::~player() = default;

void player::play(const script& scenario) {
  state_->cut_short = scenario.cut_short;
  state_->scenario.emplace(state_->simulated, scenario.steps, state_->last_of_scenario)
      .play_in_order();
}

run_result player::finish(run_ending ending) {
  if (ending == run_ending::completed && state_->cut_short) {
    ending = run_ending::time_limit;
  }
  if (state_->at_end) {
    state_->at_end->check_all(ending);
  }
  run_result result = state_->simulated.finish(ending);
  for (const std::optional<track>* each : {&state_->scenario, &state_->timed, &state_->at_end}) {
    if (*each) {
      (*each)->report(result);
    }
  }
  result.judge();
  return result;
}

}  // namespace is31sim::scenario
