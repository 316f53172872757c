#pragma once

#include <is31sim/sim.h>

#define wait_ms(milliseconds) is31sim_delay_ms(milliseconds)
#define wait_us(microseconds) is31sim_delay_us(microseconds)
#define waitInputPinDelay() is31sim_delay_ns(250)
