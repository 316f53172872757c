// A user's own executable as a source of traffic: from its first call, or its main, to its end.
#pragma once

#include <exception>
#include <string>
#include <utility>
#include <vector>

#include "testbench/platforms/runtime/firmware.h"
#include "testbench/platforms/runtime/watchdog.h"

namespace is31sim::platforms {

// That of the test's board, or else of this program, whose run this starts if need be.
firmware& present_firmware();

// Ends the program, unless this is the one thread of the one process that may use its board.
void check_caller();
bool sleeps_in_simulated_time();  // whereas other threads and forked children really sleep

// Ends the program as the exception requires. In a test, and for the user's own, it is rethrown.
[[noreturn]] void end_by(const std::exception_ptr& thrown);

// Every call of an adapter goes through here. A run never ends by unwinding the user's code, which
// may be C, or may catch everything.
template <typename Call>
auto with_firmware(Call call) {
  check_caller();
  const running_code ours(code_owner::simulator);
  std::exception_ptr thrown;
  try {
    return call(present_firmware());
  } catch (const run_stopped&) {
    thrown = std::current_exception();
  } catch (const text::input_error&) {
    thrown = std::current_exception();
  } catch (const text::output_error&) {
    thrown = std::current_exception();
  }
  end_by(thrown);
}

// The words of the command line that are for the program's own main, its name first.
std::vector<std::string>& own_arguments();

// Defined only where is31sim_add_program has wrapped main, and own_arguments() can reach it.
[[gnu::weak]] extern const bool main_is_wrapped;

}  // namespace is31sim::platforms
