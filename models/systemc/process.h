// Processes, alike in SystemC 2.3 and 3.0.
#pragma once

#include <functional>
#include <systemc>

// SC_METHOD needs this before SystemC 3.0, which deprecates it.
#if SC_VERSION_MAJOR < 3
#define IS31SIM_HAS_PROCESS(module) SC_HAS_PROCESS(module)
#else
#define IS31SIM_HAS_PROCESS(module) static_assert(true)
#endif

namespace is31sim::model {

inline constexpr const char* own_thread_prefix = "is31sim_";

// Never on a board: SystemC 3.0 cannot destroy a context that has a thread.
void spawn_thread(const char* name, std::function<void()> body);

}  // namespace is31sim::model
