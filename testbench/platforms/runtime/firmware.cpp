#include "testbench/platforms/runtime/firmware.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "testbench/platforms/runtime/watchdog.h"

namespace is31sim::platforms {
namespace {

// A poll takes a hundredth of the time already spent polling, within these bounds. A wait then
// overshoots by 1 % at most, and ten seconds of it are 100,000 calls and not ten million.
constexpr picoseconds shortest_poll = std::chrono::microseconds{1};
constexpr picoseconds longest_poll = std::chrono::microseconds{100};
constexpr int poll_share = 100;

constexpr int most_calls_in_instant = 1000;
// Only in a test, which has no time limit.
constexpr picoseconds longest_wait = std::chrono::hours{1};

[[noreturn]] void give_up_waiting() {
  throw std::runtime_error("the firmware has waited a simulated hour for what will never happen");
}

class flag_while_alive {
 public:
  explicit flag_while_alive(bool& flag) : flag_(flag) { flag_ = true; }
  ~flag_while_alive() { flag_ = false; }

 private:
  bool& flag_;
};

}  // namespace

firmware::firmware(session::run& run)
    : board_(run.board()),
      notes_(run.notes()),
      pins_(board_, [this](std::function<void()> handler) { interrupt(std::move(handler)); }) {}

firmware& firmware::of(session::run& run) {
  std::shared_ptr<void>& state = run.notes().adapter_state;
  if (!state) {
    state = std::make_shared<firmware>(run);
  }
  return *static_cast<firmware*>(state.get());
}

void firmware::remark(const std::string& line) {
  constexpr std::size_t most_remarks = 20;
  std::vector<std::string>& remarks = notes_.remarks;
  if (remarks.size() < most_remarks &&
      std::find(remarks.begin(), remarks.end(), line) == remarks.end()) {
    remarks.push_back(line);
  }
}

void firmware::delay(picoseconds span) {
  if (span == picoseconds{0}) {
    instant_call();
    return;
  }
  note_progress();
  board_.run_for(span);
}

void firmware::poll() {
  note_progress();
  const picoseconds now = board_.now();
  if (!polling_since_ || now != last_poll_end_) {
    polling_since_ = now;
  }
  const picoseconds spent = now - *polling_since_;
  if (spent > longest_wait && !board_.settings().time_limit) {
    give_up_waiting();
  }
  last_poll_end_ = now + std::clamp(spent / poll_share, shortest_poll, longest_poll);
  board_.run_until(last_poll_end_);
}

picoseconds firmware::time_spent_polling() const {
  return last_poll_end_ - polling_since_.value_or(last_poll_end_);
}

bool firmware::wait_until(const std::function<bool()>& done, std::optional<picoseconds> timeout) {
  if (done() || timeout == picoseconds{0}) {
    instant_call();
    return done();
  }
  note_progress();
  const std::optional<picoseconds> limit = board_.settings().time_limit;
  // Past the limit, the run is stopped.
  const picoseconds span = timeout.value_or(limit ? *limit + shortest_poll : longest_wait);
  const bool in_time = board_.run_until(done, model::saturating_add(board_.now(), span));
  if (!in_time && !timeout) {
    give_up_waiting();
  }
  return in_time;
}

void firmware::instant_call() {
  if (board_.now() != last_instant_) {
    calls_in_instant_ = 0;
  }
  if (calls_in_instant_ < most_calls_in_instant) {
    ++calls_in_instant_;
  } else {
    poll();
  }
  last_instant_ = board_.now();
}

transfer_status firmware::transfer(const transfer_request& request) {
  note_progress();
  return board_.transfer(request);
}

void firmware::begin_transfer(const transfer_request& request,
                              std::function<void(transfer_status)> done) {
  ++transfers_under_way_;
  board_.begin_transfer(request, [this, done = std::move(done)](transfer_status status) {
    --transfers_under_way_;
    note_progress();
    interrupt([done, status] { done(status); });
  });
}

timer_id firmware::start_timer(picoseconds delay, std::function<void()> expired) {
  const timer_id timer = ++last_timer_;
  timers_[timer] = std::move(expired);
  // A timer that restarts itself at once must not stop the clock.
  board_.at(model::saturating_add(board_.now(), std::max(delay, shortest_poll)), [this, timer] {
    note_progress();
    if (timers_.count(timer) != 0) {
      interrupt([this, timer] {
        if (auto entry = timers_.extract(timer)) {
          entry.mapped()();
        }
      });
    }
  });
  return timer;
}

void firmware::interrupt(std::function<void()> handler) {
  waiting_handlers_.push_back(std::move(handler));
  run_handlers();
}

bool firmware::mask_interrupts(bool masked) {
  const bool before = std::exchange(masked_, masked);
  run_handlers();
  return before;
}

void firmware::run_handlers() {
  while (!waiting_handlers_.empty() && !masked_ && !in_interrupt_ && !halted_) {
    const std::function<void()> handler = std::move(waiting_handlers_.front());
    waiting_handlers_.pop_front();
    ++handlers_run_;
    const flag_while_alive handling(in_interrupt_);
    const running_code users(code_owner::user);
    handler();
  }
}

bool firmware::expects_interrupt() const {
  return !masked_ && !in_interrupt_ &&
         (transfers_under_way_ > 0 || !timers_.empty() || pins_.watches_a_chip());
}

void firmware::wait_for_interrupt() {
  const std::uint64_t before = handlers_run_;
  wait_until([this, before] { return handlers_run_ != before; }, std::nullopt);
}

}  // namespace is31sim::platforms
