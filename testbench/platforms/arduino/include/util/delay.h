#pragma once

#include <is31sim/sim.h>

/* NOLINTBEGIN(bugprone-reserved-identifier) */
#define _delay_ms(milliseconds) is31sim_delay_ns((uint64_t)(1e6 * (milliseconds)))
#define _delay_us(microseconds) is31sim_delay_ns((uint64_t)(1e3 * (microseconds)))
/* NOLINTEND(bugprone-reserved-identifier) */
