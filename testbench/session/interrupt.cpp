#include "testbench/session/interrupt.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "testbench/engine/simulation/simulation.h"
#include "testbench/session/session.h"
#include "testbench/support/os/child_process.h"
#include "testbench/support/os/output_file.h"

namespace is31sim::session {
namespace {

constexpr std::int64_t not_yet = -1;
// `timeout` and a forwarding parent deliver one request twice, which is not impatience.
constexpr std::int64_t echo_ms = 1000;
constexpr unsigned seconds_to_stop = 30;

std::atomic<std::int64_t> first_signal_ms{not_yet};

// Firmware that is blocked in a system call never notices the request.
void on_stop_overdue(int /*signal_number*/) {
  os::remove_temporary_files();
  _exit(exit_status::unfinished);
}

void on_stop_signal(int signal_number) {
  os::forward_signal_to_children(signal_number);
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (first_signal_ms == not_yet) {
    first_signal_ms = now_ms;
    simulation::request_stop();
    std::signal(SIGALRM, on_stop_overdue);
    alarm(seconds_to_stop);
  } else if (now_ms - first_signal_ms > echo_ms) {
    os::remove_temporary_files();
    std::signal(signal_number, SIG_DFL);
    std::raise(signal_number);
  }
}

// Not SIG_IGN, which a command that we start would inherit.
void on_failed_write(int /*signal_number*/) {}

void handle(int signal_number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(signal_number, &action, nullptr);
}

}  // namespace

void catch_signals() {
  handle(SIGINT, on_stop_signal);
  handle(SIGTERM, on_stop_signal);
  struct sigaction hangup {};
  if (sigaction(SIGHUP, nullptr, &hangup) == 0 && hangup.sa_handler != SIG_IGN) {  // nohup
    handle(SIGHUP, on_stop_signal);
  }
  handle(SIGPIPE, on_failed_write);
  handle(SIGXFSZ, on_failed_write);
}

bool was_interrupted() { return first_signal_ms != not_yet; }

}  // namespace is31sim::session
