// What each request of the protocol does to the board, and what it is answered.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/simulation/live_master.h"
#include "testbench/platforms/runtime/gpio.h"
#include "testbench/platforms/serve/client_sites.h"

namespace is31sim::serve {

class conversation {
 public:
  conversation(simulation& board, client_sites& sites, session::run_notes& notes);
  conversation(const conversation&) = delete;
  ~conversation();

  // Valid until the next call. Throws bad_request before it has changed anything, client_failure
  // and run_stopped.
  std::string_view answer(std::string_view request);
  picoseconds time() const { return time_; }
  bool has_used_pins() const { return has_used_pins_; }

  struct bad_request {
    std::string cause;
  };

 private:
  enum class stage { idle, started, writing, reading, broken };

  std::string_view next_word();
  std::int64_t next_number(std::string_view what, std::int64_t highest);
  std::string_view next_choice(std::initializer_list<std::string_view> choices);
  void read_time();
  void accept();
  void require(stage wanted, std::string_view otherwise);
  std::string_view word_for(live_master::answer given, std::string_view if_acknowledged);

  std::string_view hello();
  std::string_view bus();
  std::string_view clock();
  std::string_view start();
  std::string_view address();
  std::string_view write();
  std::string_view read();
  std::string_view stop();
  std::string_view pin();
  std::string_view sync();
  std::string_view ahead();
  std::string_view from();
  std::string_view note();
  std::string_view crash();

  simulation& board_;
  live_master& master_;
  platforms::gpio pins_;
  client_sites& sites_;
  session::run_notes& notes_;

  std::string_view rest_;  // of the request
  picoseconds asked_time_{0};
  picoseconds time_{0};
  int bus_;
  std::vector<stage> stages_;  // by bus
  bool has_used_pins_ = false;
  bool reset_is_due_ = false;
  std::string reply_;
};

}  // namespace is31sim::serve
