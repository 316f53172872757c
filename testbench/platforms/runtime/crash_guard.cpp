#include "testbench/platforms/runtime/crash_guard.h"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <csetjmp>
#include <csignal>
#include <cstdint>
#include <exception>
#include <string_view>

#include "testbench/platforms/runtime/machine_context.h"
#include "testbench/platforms/runtime/watchdog.h"
#include "testbench/platforms/runtime/ways_out.h"
#include "testbench/session/session.h"
#include "testbench/support/os/output_file.h"

namespace is31sim::platforms {
namespace {

constexpr std::uintptr_t null_page_size = 4096;
constexpr std::uintptr_t near_the_stack = 64 << 10;
constexpr unsigned seconds_to_report = 30;

// The reports are written on this, since the program's own stack may be what ran out.
std::array<char, 1 << 20> rescue_stack;

void (*report_crash)(const std::string&, const session::call_stack&) = nullptr;

enum class crash_stage { none, unwinding, reporting };
volatile crash_stage stage = crash_stage::none;
sigjmp_buf unwinding_failed;

std::string describe_signal(const siginfo_t& signal, const void* context) {
  const int signal_number = signal.si_signo;
  const auto address = reinterpret_cast<std::uintptr_t>(signal.si_addr);
  if (signal_number == SIGABRT) {
    return "aborted";
  }
  if (signal_number == SIGFPE) {
    return "crashed with a division by zero";
  }
  if (signal_number == SIGILL) {
    return "crashed with an illegal instruction";
  }
  if (address - (stack_pointer(context) - near_the_stack) < 2 * near_the_stack) {
    return "crashed with a stack overflow";
  }
  // For a wild pointer the kernel may give no address, which reads as 0.
  const bool is_null = signal.si_code == SEGV_MAPERR && address < null_page_size;
  return fmt::format("crashed with a segmentation fault{}", is_null ? " (a null pointer)" : "");
}

session::call_stack stack_of_crash(const void* context) {
  // The unwinder itself crashes on a stack that has been overwritten.
  if (sigsetjmp(unwinding_failed, 1) != 0) {
    return {program_counter(context)};
  }
  stage = crash_stage::unwinding;
  return interrupted_stack(context);
}

void on_fatal_signal(int signal_number, siginfo_t* info, void* context) {
  if (stage == crash_stage::unwinding) {
    siglongjmp(unwinding_failed, 1);
  }
  if (stage == crash_stage::reporting) {
    exit_without_report();
  }
  begin_rescue();
  const auto address = reinterpret_cast<std::uintptr_t>(info->si_addr);
  const std::string what = describe_signal(*info, context);
  if (signal_number == SIGSEGV && address == program_counter(context)) {
    undo_call(context);
  }
  const session::call_stack stack = stack_of_crash(context);
  stage = crash_stage::reporting;
  report_crash(what, stack);
}

// With no handler the stack has not been unwound, so it still shows the throw.
void on_terminate() {
  begin_rescue();
  std::string what = "called std::terminate";
  try {
    if (const std::exception_ptr thrown = std::current_exception()) {
      std::rethrow_exception(thrown);
    }
  } catch (const std::exception& error) {
    what = fmt::format("threw an exception that nothing caught ({})", error.what());
  } catch (...) {
    what = "threw an exception that nothing caught";
  }
  report_crash(what, session::current_stack());
}

}  // namespace

void exit_without_report() {
  constexpr std::string_view message =
      "is31sim: the program crashed or hung in such a state that no report can be written.\n"
      "Build it with -fsanitize=address, or run it in a debugger, to find the place.\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  os::remove_temporary_files();
  leave_process(session::exit_status::failed);
}

void begin_rescue() {
  stage = crash_stage::reporting;
  stop_watchdog();
  std::signal(SIGALRM, [](int /*signal_number*/) { exit_without_report(); });
  alarm(seconds_to_report);
}

void guard_against_crashes(void (*crashed)(const std::string&, const session::call_stack&)) {
  report_crash = crashed;
  session::current_stack();  // the first call loads the unwinder, which is unsafe after a crash
  const stack_t rescue{rescue_stack.data(), 0, rescue_stack.size()};
  sigaltstack(&rescue, nullptr);
  struct sigaction action {};
  action.sa_sigaction = on_fatal_signal;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER;
  for (const int signal_number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
    sigaction(signal_number, &action, nullptr);
  }
  std::set_terminate(on_terminate);
}

}  // namespace is31sim::platforms
