// The steps of one step_store, as they are played on a simulation.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "testbench/formats/scenario/messages.h"
#include "testbench/formats/scenario/scoreboard.h"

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

  template <typename Visit>
  void for_each_step(Visit visit);
  void schedule(picoseconds time, const std::vector<kept_step>& group);
  void perform(const step& next, std::string_view payload, message_buffer& buffer);
  void transact(const std::vector<i2c_message>& messages, bool nack_expected);
  expectation_check check_of(std::size_t index, std::string_view payload) const;
  void wait_for(const expectation_check& check);
  void poll(std::size_t index, const std::string& payload, picoseconds since);

  simulation& simulated_;
  std::shared_ptr<const step_store> steps_;
  scoreboard scores_;
  last_transaction& last_;
  int line_ = 0;
  std::size_t steps_due_ = 0;
};

}  // namespace is31sim::scenario
