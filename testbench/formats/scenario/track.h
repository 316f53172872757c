// The steps of one step_store, as they are played on a simulation.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/formats/scenario/messages.h"
#include "testbench/formats/scenario/scoreboard.h"
#include "testbench/formats/scenario/waiting.h"

namespace is31sim::scenario {

// Its sites are the lines of its steps.
class track : public site_finder {
 public:
  track(simulation& simulated, std::shared_ptr<const step_store> steps, last_transaction& last);

  void play_in_order();               // a scenario
  void schedule_all();                // --at
  void check_all(run_ending ending);  // --expect
  void report(run_result& result) const;

  rules::site current() override;
  std::vector<text::source_location> resolve(rules::site site) const override;

 private:
  struct kept_step {
    step what;
    std::string payload;
  };

  struct started_transaction {
    message_buffer buffer;
    std::vector<i2c_message> messages;
    std::optional<transfer_status> outcome = transfer_status::ok;  // empty while it runs
  };

  template <typename Visit>
  void for_each_step(Visit visit);
  void schedule(picoseconds time, const std::vector<kept_step>& group);
  void perform(const step& next, std::string_view payload, message_buffer& buffer);
  void transact(const actions::transact& how, std::string_view packed, message_buffer& buffer);
  void wait_until_ended(const started_transaction& started);
  void note_last(const std::vector<i2c_message>& messages, transfer_status status);
  expectation_check check_of(std::size_t index, std::string_view payload) const;

  simulation& simulated_;
  std::shared_ptr<const step_store> steps_;
  scoreboard scores_;
  background_waits background_{simulated_};
  last_transaction& last_;
  std::optional<int> bus_;                                     // of the last `on bus`
  std::map<std::optional<int>, started_transaction> started_;  // the latest on each bus, by index
  const started_transaction* last_started_ = nullptr;          // null if a plain one came later
  int line_ = 0;
  std::size_t steps_due_ = 0;
};

}  // namespace is31sim::scenario
