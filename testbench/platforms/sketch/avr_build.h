// Compiles a sketch for a real AVR, with the Arduino core and its own libraries.
#pragma once

#include "testbench/platforms/avr/mcu.h"
#include "testbench/platforms/sketch/builder.h"
#include "testbench/platforms/sketch/sketch.h"

namespace is31sim::sketch {

// Gives an ELF in the cache. Throws as run() does.
built_program build_for_avr(const request& wanted, const avr::mcu& mcu, double cpu_hz);

}  // namespace is31sim::sketch
