// The ways out of a program that run no exit handler.
#pragma once

namespace is31sim::platforms {

// The real _exit, which the program's own no longer is.
[[noreturn]] void leave_process(int status);

// Weak, since any executable that calls _exit gets ways_out.cpp, and need not be a user's program.
[[gnu::weak]] int finish_before_leaving(int status);  // returns the verdict's exit status
[[gnu::weak]] void refuse_to_be_replaced(const char* by);
[[gnu::weak]] bool is_being_judged();

}  // namespace is31sim::platforms
