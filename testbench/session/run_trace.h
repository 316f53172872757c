// What a run sent and where it left the chips, in a form that another run can be held against.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/simulation/simulation.h"
#include "testbench/session/call_stack.h"

namespace is31sim::session {

// A sweep's runs go on this long past the time limit, and lose no byte there. Else the last losses
// would be judged before they could show or be repaired.
inline constexpr picoseconds time_to_repair = std::chrono::milliseconds{200};

// As a sweep's report shows a call stack.
std::string describe_lines(const std::vector<text::source_location>& lines);

struct run_trace {
  enum class end : std::uint64_t { completed, stopped, gave_up, died };
  end ending = end::completed;
  std::string ending_detail;
  picoseconds time{0};
  std::int64_t bytes = 0;  // that a sweep may lose

  std::vector<std::uint64_t> transactions;  // a hash of each, up to a limit
  // The transaction that lost a byte.
  std::optional<std::size_t> hit;
  std::string hit_text;
  call_stack hit_stack;
  std::string hit_lines;  // in its place, from firmware in another process; a line for each
  // As its transfer began. Unlike `hit_stack`, this is the same whichever of its bytes is lost.
  call_stack hit_sender;

  std::vector<std::int64_t> final_state;   // the value of each setting
  std::vector<std::string> setting_names;  // only from a run that loses nothing
  // A run that is stopped may be caught anywhere in a frame. These are hashes of the states that
  // it went through shortly before.
  std::vector<std::uint64_t> last_states;

  std::string packed() const;
  static run_trace unpacked(std::string_view packed);
};

class trace_recorder final : public run_observer {
 public:
  // Has the board lose its `lost_byte`th byte, or none for 0.
  trace_recorder(simulation& board, std::int64_t lost_byte);

  void on_transfer(int bus_index, const transfer_request& request) override;
  void on_transaction(const model::seen_transaction& transaction) override;
  run_trace finish(run_trace::end ending, const std::string& detail);

 private:
  simulation& board_;
  model::chip_list chips_;
  std::int64_t lost_byte_;
  std::int64_t bytes_sent_ = 0;
  std::int64_t bytes_asked_ = 0;     // never fewer than were sent
  std::vector<call_stack> senders_;  // by bus, of a transfer under way that may lose the byte
  run_trace trace_;
};

}  // namespace is31sim::session
