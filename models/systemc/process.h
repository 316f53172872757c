#pragma once

#include <systemc>

// SC_METHOD needs this before SystemC 3.0, which deprecates it.
#if SC_VERSION_MAJOR < 3
#define IS31SIM_HAS_PROCESS(module) SC_HAS_PROCESS(module)
#else
#define IS31SIM_HAS_PROCESS(module) static_assert(true)
#endif
