// The one place that replaces SystemC's simulation context, which the standard does not provide
// for.
#include "testbench/engine/simulation/kernel.h"

#include <cstdio>
#include <stdexcept>
#include <systemc>

#include "models/i2c/time.h"

// The SystemC library refers to this even in a program with a main of its own.
extern "C" __attribute__((weak)) int sc_main(int /*argc*/, char* /*argv*/[]) {
  std::fputs("is31sim: this program has neither a main nor an sc_main of its own\n", stderr);
  return 2;
}

// SystemC keeps a pool of timed events that it never frees, which is no leak of ours or the user's.
// NOLINTNEXTLINE(bugprone-reserved-identifier): LeakSanitizer's name
extern "C" __attribute__((weak)) const char* __lsan_default_suppressions() {
  return "leak:sc_event_timed::allocate";
}

namespace is31sim {
namespace {

bool a_kernel_is_alive = false;

// By default reports go to standard output, where they would spoil a JSON report.
void report_to_standard_error(const sc_core::sc_report& report,
                              const sc_core::sc_actions& actions) {
  if ((actions & sc_core::SC_DISPLAY) != 0) {
    std::fprintf(stderr, "%s\n", report.what());
  }
  sc_core::sc_report_handler::default_handler(report, actions & ~sc_core::SC_DISPLAY);
}

sc_core::sc_simcontext* open_context() {
  if (a_kernel_is_alive) {
    throw std::logic_error(
        "only one is31sim board can be alive at a time; put every chip on one board, or let the "
        "first go out of scope");
  }
  a_kernel_is_alive = true;
  if (sc_core::sc_report_handler::get_handler() == &sc_core::sc_report_handler::default_handler) {
    sc_core::sc_report_handler::set_handler(report_to_standard_error);
  }
  return new sc_core::sc_simcontext;
}

}  // namespace

kernel::kernel() : outer_context_(sc_core::sc_curr_simcontext) {
  context_ = open_context();
  sc_core::sc_curr_simcontext = context_;
}

kernel::~kernel() {
  delete context_;
  sc_core::sc_curr_simcontext = outer_context_;
  a_kernel_is_alive = false;
}

// A fresh context counts picoseconds.
picoseconds kernel::now() const {
  return picoseconds{static_cast<std::int64_t>(context_->time_stamp().value())};
}

picoseconds kernel::next_activity() const {
  const std::uint64_t wait = sc_core::sc_time_to_pending_activity(context_).value();
  const std::uint64_t left = (model::never - now()).count();
  return wait >= left ? model::never : now() + picoseconds{static_cast<std::int64_t>(wait)};
}

bool kernel::is_inside_process() const { return context_->get_status() == sc_core::SC_RUNNING; }

void kernel::elaborate() {
  if (!elaborated_) {
    elaborated_ = true;
    if (sc_core::sc_time{1, sc_core::SC_NS}.value() != 1000) {
      throw std::logic_error("an is31sim board needs SystemC's default time resolution of 1 ps");
    }
    // A board with no chip has nothing to do, which SystemC would warn of.
    const char* const idle = sc_core::SC_ID_NO_SC_START_ACTIVITY_;
    const auto actions = sc_core::sc_report_handler::set_actions(idle, sc_core::SC_DO_NOTHING);
    sc_core::sc_start(sc_core::SC_ZERO_TIME);
    sc_core::sc_report_handler::set_actions(idle, actions);
    settle();
  }
}

void kernel::run_to(picoseconds time) {
  const sc_core::sc_time span = sc_core::sc_time::from_value((time - now()).count());
  if (is_inside_process()) {
    sc_core::wait(span);
    return;
  }
  if (time > now()) {
    sc_core::sc_start(span);
  }
  settle();
}

void kernel::settle() {
  while (sc_core::sc_pending_activity_at_current_time(context_)) {
    sc_core::sc_start(sc_core::SC_ZERO_TIME);
  }
}

void kernel::pause() {
  if (is_inside_process()) {
    sc_core::sc_pause();
  }
}

}  // namespace is31sim
