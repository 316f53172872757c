// The one place that replaces SystemC's simulation context, which the standard does not provide
// for.
#include "testbench/engine/simulation/kernel.h"

#include <cstdio>
#include <stdexcept>
#include <string>
#include <systemc>
#include <vector>

#include "models/i2c/time.h"
#include "models/systemc/chip_shell.h"
#include "models/systemc/tlm_initiator.h"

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

// Such a module belongs to SystemC's default context, which a board never runs.
void refuse_earlier_modules(const sc_core::sc_simcontext* outer) {
  if (outer == nullptr || outer->get_status() != sc_core::SC_ELABORATION) {
    return;
  }
  for (const sc_core::sc_object* object : sc_core::sc_get_top_level_objects(outer)) {
    if (dynamic_cast<const sc_core::sc_module*>(object) != nullptr) {
      throw std::logic_error(
          "the SystemC module '" + std::string(object->name()) +
          "' was made before the is31sim::board started, so it would never run; make it after "
          "board.signal(), or keep your own sc_main and use is31sim::monitor in place of a board");
    }
  }
}

sc_core::sc_simcontext* open_context() {
  if (a_kernel_is_alive) {
    throw std::logic_error(
        "only one is31sim board can be alive at a time; put every chip on one board, or let the "
        "first go out of scope");
  }
  refuse_earlier_modules(sc_core::sc_curr_simcontext);
  a_kernel_is_alive = true;
  if (sc_core::sc_report_handler::get_handler() == &sc_core::sc_report_handler::default_handler) {
    sc_core::sc_report_handler::set_handler(report_to_standard_error);
  }
  return new sc_core::sc_simcontext;
}

// The board's master reaches the chips through the device interface, since b_transport needs a
// thread. Their sockets must be bound all the same.
struct socket_holder : sc_core::sc_module {
  explicit socket_holder(const sc_core::sc_module_name& name) : sc_module(name) {
    socket.bind(backward);
  }

  model::blocking_initiator backward;
  tlm::tlm_initiator_socket<32, tlm::tlm_base_protocol_types, 0, sc_core::SC_ZERO_OR_MORE_BOUND>
      socket{"socket"};
};

class systemc_kernel final : public kernel {
 public:
  systemc_kernel();
  systemc_kernel(const systemc_kernel&) = delete;
  systemc_kernel& operator=(const systemc_kernel&) = delete;
  ~systemc_kernel() override;

  model::chip_core& add_chip(const model::chip_setup& setup) override;
  void pause() override;

 private:
  bool start() override;
  void run(picoseconds time) override;
  picoseconds clock_time() const override;
  picoseconds first_wake() const override;
  bool is_inside_process() const;
  void settle();

  sc_core::sc_simcontext* outer_context_ = sc_core::sc_curr_simcontext;
  sc_core::sc_simcontext* context_ = open_context();
  std::unique_ptr<socket_holder> sockets_;
  std::vector<std::unique_ptr<chip_model>> chips_;
};

systemc_kernel::systemc_kernel() {
  sc_core::sc_curr_simcontext = context_;
  sockets_ = std::make_unique<socket_holder>("is31sim_master");
}

systemc_kernel::~systemc_kernel() {
  chips_.clear();
  sockets_.reset();
  delete context_;
  sc_core::sc_curr_simcontext = outer_context_;
  a_kernel_is_alive = false;
}

model::chip_core& systemc_kernel::add_chip(const model::chip_setup& setup) {
  // Users' names may hold what SystemC's may not.
  const std::string name = "is31sim_chip_" + std::to_string(setup.index);
  chip_model& module = *chips_.emplace_back(model::chip_shell::make_module(name.c_str(), setup));
  sockets_->socket.bind(module.socket);
  return model::chip_shell::of(module).core();
}

// A fresh context counts picoseconds.
picoseconds systemc_kernel::clock_time() const {
  return picoseconds{static_cast<std::int64_t>(context_->time_stamp().value())};
}

picoseconds systemc_kernel::first_wake() const {
  const std::uint64_t wait = sc_core::sc_time_to_pending_activity(context_).value();
  const std::uint64_t left = (model::never - clock_time()).count();
  return wait >= left ? model::never : clock_time() + picoseconds{static_cast<std::int64_t>(wait)};
}

bool systemc_kernel::is_inside_process() const {
  return context_->get_status() == sc_core::SC_RUNNING;
}

bool systemc_kernel::start() {
  if (sc_core::sc_time{1, sc_core::SC_NS}.value() != 1000) {
    throw std::logic_error("an is31sim board needs SystemC's default time resolution of 1 ps");
  }
  // A board with no chip has nothing to do, which SystemC would warn of.
  const char* const idle = sc_core::SC_ID_NO_SC_START_ACTIVITY_;
  const auto actions = sc_core::sc_report_handler::set_actions(idle, sc_core::SC_DO_NOTHING);
  sc_core::sc_start(sc_core::SC_ZERO_TIME);
  sc_core::sc_report_handler::set_actions(idle, actions);
  settle();
  return sc_core::sc_get_top_level_objects(context_).size() == chips_.size() + 1;
}

void systemc_kernel::run(picoseconds time) {
  const sc_core::sc_time span = sc_core::sc_time::from_value((time - clock_time()).count());
  if (is_inside_process()) {
    sc_core::wait(span);
    return;
  }
  if (time > clock_time()) {
    sc_core::sc_start(span);
  }
  settle();
}

void systemc_kernel::settle() {
  while (sc_core::sc_pending_activity_at_current_time(context_)) {
    sc_core::sc_start(sc_core::SC_ZERO_TIME);
  }
}

void systemc_kernel::pause() {
  if (is_inside_process()) {
    sc_core::sc_pause();
  }
}

}  // namespace

std::unique_ptr<kernel> make_systemc_kernel() { return std::make_unique<systemc_kernel>(); }

}  // namespace is31sim
