// Turns a program's crash into a message that names the place.
#pragma once

#include <string>

#include "testbench/session/call_stack.h"

namespace is31sim::platforms {

// `crashed` is given what happened ("crashed with a stack overflow") and where, for a fatal signal
// or an uncaught exception. It must end the process. If it crashes too, or hangs, a short message
// is printed and the exit status is 1.
void guard_against_crashes(void (*crashed)(const std::string& what, const session::call_stack&));

// The same safety net, for reports that are written from inside another signal's handler.
void begin_rescue();

// Says that no report can be written, and exits with status 1. Safe in a signal handler.
[[noreturn]] void exit_without_report();

}  // namespace is31sim::platforms
