// The registers of the code that a signal interrupted. `context` is the handler's third argument.
#pragma once

#include <cstdint>

#include "testbench/session/call_stack.h"

namespace is31sim::platforms {

// These give 0 on processors other than x86-64 and AArch64.
std::uintptr_t program_counter(const void* context);
std::uintptr_t stack_pointer(const void* context);

// Equal for two samples of a loop that changes nothing.
std::uint64_t state_hash(const void* context);

// After a call through a bad pointer, steps back to the caller, where unwinding can start.
void undo_call(void* context);

// From the interrupted instruction outwards.
session::call_stack interrupted_stack(const void* context);

}  // namespace is31sim::platforms
