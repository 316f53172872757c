#include <is31sim/sim.h>
#include <zephyr/kernel.h>

#include <algorithm>
#include <deque>
#include <map>
#include <string>
#include <utility>

#include "testbench/platforms/runtime/platform.h"

namespace {

namespace platforms = is31sim::platforms;
using is31sim::picoseconds;

struct timer_state {
  platforms::timer_id id = 0;  // 0 while it is stopped
  uint32_t expiries = 0;
};

struct kernel_state {
  std::deque<k_work*> queue;
  std::map<const k_work*, platforms::timer_id> delayed;
  std::map<const k_timer*, timer_state> timers;
  bool in_work = false;
  int mutexes_held = 0;
};

kernel_state& kernel() { return platforms::board_state<kernel_state>(); }

// Days before picoseconds overflow, and long after any run has ended.
constexpr k_ticks_t longest_wait_ticks = 30LL * 24 * 3600 * 1'000'000;

picoseconds span_of(k_timeout_t timeout) {
  return std::chrono::microseconds{timeout.ticks < 0 ? longest_wait_ticks
                                                     : std::min(timeout.ticks, longest_wait_ticks)};
}

// With one stack, a handler cannot wait for a mutex that the thread holds. So work waits for the
// mutex instead, unless the thread may itself be waiting for that work.
enum class when_locked { hold_work, run_work };

bool work_can_run(when_locked policy) {
  const kernel_state& state = kernel();
  return !state.queue.empty() && !state.in_work && !platforms::in_interrupt() &&
         (state.mutexes_held == 0 || policy == when_locked::run_work);
}

void run_work(when_locked policy = when_locked::hold_work) {
  while (work_can_run(policy)) {
    k_work* work = kernel().queue.front();
    kernel().queue.pop_front();
    kernel().in_work = true;
    work->handler(work);
    kernel().in_work = false;
    platforms::poll();  // work that resubmits itself must still let time pass
  }
}

bool block_until(const std::function<bool()>& done, k_timeout_t timeout, when_locked policy) {
  const picoseconds deadline = platforms::now() + span_of(timeout);
  while (!done() && platforms::now() < deadline) {
    const auto left = timeout.ticks < 0 ? std::nullopt : std::optional{deadline - platforms::now()};
    platforms::wait_until([&] { return done() || work_can_run(policy); }, left);
    run_work(policy);
  }
  return done();
}

// Zephyr asserts this. Without its assertions it would suspend whichever thread was interrupted.
void require_thread(const char* call) {
  if (platforms::in_interrupt()) {
    platforms::fail_program(std::string("it called ") + call +
                            " in an interrupt, such as a timer's or a pin's callback; submit a "
                            "work item there instead");
  }
}

bool is_queued(const k_work* work) {
  return std::count(kernel().queue.begin(), kernel().queue.end(), work) != 0;
}

void cancel_delay(const k_work* work) {
  if (const auto entry = kernel().delayed.extract(work)) {
    platforms::cancel_timer(entry.mapped());
  }
}

void arm(k_timer* timer, picoseconds due, k_timeout_t period) {
  const picoseconds delay = std::max(due - platforms::now(), picoseconds{0});
  kernel().timers[timer].id = platforms::start_timer(delay, [=] {
    timer_state& state = kernel().timers[timer];
    state.id = 0;
    ++state.expiries;
    if (period.ticks > 0) {
      arm(timer, due + span_of(period), period);
    }
    if (timer->expiry_fn != nullptr) {
      timer->expiry_fn(timer);
    }
  });
}

bool disarm(const k_timer* timer) {
  const platforms::timer_id id = std::exchange(kernel().timers[timer].id, 0);
  if (id != 0) {
    platforms::cancel_timer(id);
  }
  return id != 0;
}

}  // namespace

int32_t k_sleep(k_timeout_t timeout) {
  require_thread("k_sleep()");
  if (timeout.ticks == 0) {
    k_yield();
  }
  block_until([] { return false; }, timeout, when_locked::hold_work);
  return 0;
}

int32_t k_msleep(int32_t milliseconds) {
  return k_sleep(milliseconds == SYS_FOREVER_MS ? K_FOREVER : K_MSEC(milliseconds));
}

int32_t k_usleep(int32_t microseconds) { return k_sleep(K_USEC(microseconds)); }

void k_busy_wait(uint32_t microseconds) {
  is31sim_delay_us(microseconds);
  run_work();
}

void k_yield() {
  platforms::poll();
  run_work();
}

int64_t k_uptime_ticks() {
  run_work();
  return static_cast<int64_t>(is31sim_now_ns() / 1000);
}

int64_t k_uptime_get() { return k_uptime_ticks() / 1000; }

int64_t k_uptime_delta(int64_t* since) {
  const int64_t time = k_uptime_get();
  return time - std::exchange(*since, time);
}

bool k_is_in_isr() { return platforms::in_interrupt(); }
unsigned int irq_lock() { return platforms::mask_interrupts(true) ? 1 : 0; }
void irq_unlock(unsigned int key) { platforms::mask_interrupts(key != 0); }

int k_mutex_init(k_mutex* mutex) {
  mutex->lock_count = 0;
  return 0;
}

int k_mutex_lock(k_mutex* mutex, k_timeout_t /*timeout*/) {
  require_thread("k_mutex_lock()");
  ++mutex->lock_count;
  ++kernel().mutexes_held;
  return 0;
}

int k_mutex_unlock(k_mutex* mutex) {
  if (mutex->lock_count == 0) {
    return -EINVAL;
  }
  --mutex->lock_count;
  --kernel().mutexes_held;
  run_work();
  return 0;
}

int k_sem_init(k_sem* semaphore, unsigned int count, unsigned int limit) {
  if (limit == 0 || count > limit) {
    return -EINVAL;
  }
  *semaphore = {count, limit};
  return 0;
}

int k_sem_take(k_sem* semaphore, k_timeout_t timeout) {
  if (timeout.ticks != 0) {
    require_thread("k_sem_take() with a timeout");
  }
  if (block_until([=] { return semaphore->count > 0; }, timeout, when_locked::run_work)) {
    --semaphore->count;
    return 0;
  }
  k_yield();
  return timeout.ticks == 0 ? -EBUSY : -EAGAIN;
}

void k_sem_give(k_sem* semaphore) {
  semaphore->count += semaphore->count < semaphore->limit ? 1 : 0;
}
void k_sem_reset(k_sem* semaphore) { semaphore->count = 0; }

unsigned int k_sem_count_get(k_sem* semaphore) {
  k_yield();
  return semaphore->count;
}

void k_work_init(k_work* work, k_work_handler_t handler) { work->handler = handler; }

int k_work_submit(k_work* work) {
  if (is_queued(work)) {
    return 0;
  }
  kernel().queue.push_back(work);
  run_work();
  return 1;
}

int k_work_cancel(k_work* work) {
  cancel_delay(work);
  auto& queue = kernel().queue;
  queue.erase(std::remove(queue.begin(), queue.end(), work), queue.end());
  return 0;
}

bool k_work_cancel_sync(k_work* work, k_work_sync* /*sync*/) {
  const bool was_pending = is_queued(work) || kernel().delayed.count(work) != 0;
  k_work_cancel(work);
  return was_pending;
}

bool k_work_flush(k_work* work, k_work_sync* /*sync*/) {
  const bool was_queued = is_queued(work);
  run_work(when_locked::run_work);
  return was_queued;
}

bool k_work_is_pending(const k_work* work) {
  k_yield();
  return is_queued(work) || kernel().delayed.count(work) != 0;
}

int k_work_schedule(k_work_delayable* work, k_timeout_t delay) {
  if (is_queued(&work->work) || kernel().delayed.count(&work->work) != 0) {
    return 0;
  }
  return k_work_reschedule(work, delay);
}

int k_work_reschedule(k_work_delayable* work, k_timeout_t delay) {
  k_work* item = &work->work;
  cancel_delay(item);
  if (delay.ticks == 0) {
    return k_work_submit(item);
  }
  kernel().delayed[item] = platforms::start_timer(span_of(delay), [item] {
    kernel().delayed.erase(item);
    k_work_submit(item);
  });
  return 1;
}

void k_timer_init(k_timer* timer, k_timer_expiry_t expired, k_timer_stop_t stopped) {
  *timer = {expired, stopped, nullptr};
}

void k_timer_start(k_timer* timer, k_timeout_t first, k_timeout_t period) {
  if (first.ticks != K_TICKS_FOREVER) {
    disarm(timer);
    kernel().timers[timer].expiries = 0;
    arm(timer, platforms::now() + span_of(first), period);
  }
}

void k_timer_stop(k_timer* timer) {
  if (disarm(timer) && timer->stop_fn != nullptr) {
    timer->stop_fn(timer);
  }
}

uint32_t k_timer_status_get(k_timer* timer) {
  k_yield();
  return std::exchange(kernel().timers[timer].expiries, 0);
}

uint32_t k_timer_status_sync(k_timer* timer) {
  const timer_state& state = kernel().timers[timer];
  block_until([&] { return state.expiries > 0 || state.id == 0; }, K_FOREVER,
              when_locked::hold_work);
  return k_timer_status_get(timer);
}
