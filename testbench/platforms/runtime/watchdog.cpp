// A loop such as `while (!done) {}` calls nothing, so only a signal can get control back from it.
// The handler then runs the simulator and the user's interrupt handlers, or writes the reports.
// None of that is async-signal-safe, so it is done only where the signal has interrupted the
// firmware's own code, as an interrupt does on a microcontroller:
// - never the simulator, since every way into it sets code_owner::simulator;
// - never the C library or any other shared one, since the program counter is in the executable;
// - never another thread, beside which the firmware's might enter the simulator.
// Anywhere else the handler makes only async-signal-safe calls. The firmware's code includes what a
// library calls back, so a comparison for qsort or a signal handler must not spin on a flag.
#include "testbench/platforms/runtime/watchdog.h"

#include <pthread.h>
#include <sys/auxv.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <thread>
#include <utility>

#include "testbench/platforms/runtime/crash_guard.h"
#include "testbench/platforms/runtime/machine_context.h"
#include "testbench/session/interrupt.h"

// From the linker.
extern "C" const char __executable_start[];  // NOLINT(bugprone-reserved-identifier)
extern "C" const char etext[];

namespace is31sim::platforms {
namespace {

// All in processor time, so that a busy machine or a debugger's pause is no hang.
constexpr long tick_us = 2000;
constexpr double longest_idle_s = 0.25;
constexpr double longest_computation_s = 2;
constexpr double library_grace_s = 4;  // for it to come back to its own code

// A program that has waited for one interrupt soon waits for the next, so ticks then come faster.
constexpr long quick_tick_ns = 50'000;
constexpr int quick_ticks_after_idling = 20;

std::atomic<code_owner> present_owner{code_owner::user};
std::atomic<bool> has_progressed{true};
std::atomic<pthread_t> firmware_thread{};
std::atomic<bool> is_seized{false};
thread_local bool has_seized = false;
bool is_linked_statically = false;  // the C library is then part of the executable

watchdog_actions callbacks{};
timer_t quick_timer{};
bool has_quick_timer = false;
int quick_ticks_left = 0;

// Since the program last made progress.
struct stall {
  double began_s = 0;
  double last_new_state_s = 0;
  std::array<std::uint64_t, 32> states{};
  std::size_t state_count = 0;
} present_stall;

double processor_seconds() {
  timespec now{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

bool is_in_firmware(const void* context) {
  const std::uintptr_t place = program_counter(context);
  return !is_linked_statically && place >= reinterpret_cast<std::uintptr_t>(__executable_start) &&
         place < reinterpret_cast<std::uintptr_t>(etext);
}

bool repeats_a_state(const void* context) {
  const std::uint64_t state = state_hash(context);
  auto& states = present_stall.states;
  if (std::find(states.begin(), states.end(), state) != states.end()) {
    return true;
  }
  states[present_stall.state_count++ % states.size()] = state;
  return false;
}

void unblock_ticks() {
  sigset_t ticks;
  sigemptyset(&ticks);
  sigaddset(&ticks, SIGVTALRM);
  pthread_sigmask(SIG_UNBLOCK, &ticks, nullptr);
}

void look_at_program(const void* context) {
  const double now_s = processor_seconds();
  if (has_progressed.exchange(false)) {
    present_stall = {now_s, now_s};
  }
  const double overdue_s = now_s - present_stall.began_s -
                           (session::was_interrupted() ? longest_idle_s : longest_computation_s);
  if (!is_in_firmware(context)) {
    present_stall.last_new_state_s = now_s;
    if (overdue_s > library_grace_s) {
      exit_without_report();
    }
    if (overdue_s > 0) {
      quick_ticks_left = 1;  // a loop around printf is seldom caught in its own code
    }
    return;
  }
  unblock_ticks();  // an interrupt handler that runs inside this tick may itself hang
  if (!repeats_a_state(context)) {
    present_stall.last_new_state_s = now_s;
  } else if (callbacks.idles(context)) {
    quick_ticks_left = quick_ticks_after_idling;
    return;
  }
  if (now_s - present_stall.last_new_state_s > longest_idle_s || overdue_s > 0) {
    callbacks.hangs(context);
  }
}

[[noreturn]] void wait_for_the_end() {
  while (true) {
    pause();
  }
}

void on_tick(int /*signal_number*/, siginfo_t* /*info*/, void* context) {
  if (present_owner == code_owner::simulator || is_seized ||
      pthread_equal(pthread_self(), firmware_thread) == 0) {
    return;
  }
  const running_code ours(code_owner::simulator);
  const int users_errno = errno;
  look_at_program(context);
  if (has_quick_timer && quick_ticks_left > 0) {
    --quick_ticks_left;
    const itimerspec once{{0, 0}, {0, quick_tick_ns}};
    timer_settime(quick_timer, 0, &once, nullptr);
  }
  errno = users_errno;
}

}  // namespace

running_code::running_code(code_owner owner) : before_(present_owner.exchange(owner)) {
  give_way_if_seized();
}

running_code::~running_code() {
  present_owner = before_;
  give_way_if_seized();
}

void seize_simulator() {
  if (has_seized) {
    return;
  }
  if (is_seized.exchange(true)) {
    wait_for_the_end();
  }
  has_seized = true;
  while (present_owner == code_owner::simulator) {
    std::this_thread::yield();
  }
}

void give_way_if_seized() {
  if (is_seized && !has_seized) {
    present_owner = code_owner::user;
    wait_for_the_end();
  }
}

void note_progress() {
  has_progressed.store(true, std::memory_order_relaxed);
  firmware_thread.store(pthread_self(), std::memory_order_relaxed);
}

void start_watchdog(watchdog_actions actions) {
  callbacks = actions;
  is_linked_statically = getauxval(AT_BASE) == 0;
  note_progress();
  struct sigaction action {};
  action.sa_sigaction = on_tick;
  // No SA_NODEFER: a second tick would take this handler's own code for the firmware's.
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  sigaction(SIGVTALRM, &action, nullptr);

  sigevent event{};
  event.sigev_notify = SIGEV_SIGNAL;
  event.sigev_signo = SIGVTALRM;
  has_quick_timer = timer_create(CLOCK_MONOTONIC, &event, &quick_timer) == 0;
  const itimerval every{{0, tick_us}, {0, tick_us}};
  setitimer(ITIMER_VIRTUAL, &every, nullptr);
}

void stop_watchdog() {
  const itimerval never{};
  setitimer(ITIMER_VIRTUAL, &never, nullptr);
  if (std::exchange(has_quick_timer, false)) {
    timer_delete(quick_timer);
  }
  std::signal(SIGVTALRM, SIG_IGN);
}

}  // namespace is31sim::platforms
