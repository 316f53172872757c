// The simulated microcontroller around one run: its clock, interrupts, timers and transfers.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <typeindex>
#include <vector>

#include "testbench/platforms/runtime/gpio.h"
#include "testbench/platforms/runtime/platform.h"
#include "testbench/session/run.h"

namespace is31sim::platforms {

class firmware {
 public:
  explicit firmware(session::run& run);

  // That of the run, made on first use.
  static firmware& of(session::run& run);

  simulation& board() { return board_; }
  gpio& pins() { return pins_; }
  std::shared_ptr<void>& slot(std::type_index type) { return slots_[type]; }
  void remark(const std::string& line);

  void delay(picoseconds span);
  void poll();
  bool wait_until(const std::function<bool()>& done, std::optional<picoseconds> timeout);
  // For a call that takes no time. A loop of nothing else becomes polling, or it would never end.
  void instant_call();
  picoseconds time_spent_polling() const;
  void end_polling() { polling_since_.reset(); }

  transfer_status transfer(const transfer_request& request);
  void begin_transfer(const transfer_request& request, std::function<void(transfer_status)> done);

  timer_id start_timer(picoseconds delay, std::function<void()> expired);
  void cancel_timer(timer_id timer) { timers_.erase(timer); }

  void interrupt(std::function<void()> handler);
  bool mask_interrupts(bool masked);
  bool in_interrupt() const { return in_interrupt_; }
  bool expects_interrupt() const;
  void wait_for_interrupt();
  // The program has ended, though the board may run on.
  void halt() { halted_ = true; }

 private:
  void run_handlers();

  simulation& board_;
  session::run_notes& notes_;
  gpio pins_;
  std::map<std::type_index, std::shared_ptr<void>> slots_;

  std::optional<picoseconds> polling_since_;
  picoseconds last_poll_end_{0};
  picoseconds last_instant_{0};
  int calls_in_instant_ = 0;

  std::deque<std::function<void()>> waiting_handlers_;
  std::uint64_t handlers_run_ = 0;
  bool masked_ = false;
  bool in_interrupt_ = false;
  bool halted_ = false;
  int transfers_under_way_ = 0;
  std::map<timer_id, std::function<void()>> timers_;
  timer_id last_timer_ = 0;
};

}  // namespace is31sim::platforms
