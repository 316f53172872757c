// SPDX-License-Identifier: MIT
// The firmware driver for every part. C++11, freestanding: no heap, exceptions, RTTI or C++
// library.
//
//   is31::is31fl3733 leds(my_bus, 0x50);
//   leds.begin();
//   leds.set_led(3, 5, 181);
//   leds.flush();
//
// Drawing changes a copy in RAM, and flush() sends what changed. Settings are sent at once.
// Whatever a failed call could not send stays dirty, and goes with the next flush().
#pragma once

#include <stddef.h>
#include <stdint.h>

// avr-g++ 5 reads a header that is found through -isystem as if it were C.
extern "C++" {
#include "driver/bus.h"
#include "driver/gamma.h"
#include "driver/is31fl3235a.h"
#include "driver/is31fl3236.h"
#include "driver/is31fl3731.h"
#include "driver/is31fl3736.h"
#include "driver/is31fl3741.h"
#include "driver/matrix.h"
#include "driver/panel.h"
#include "driver/queue.h"
#include "driver/snled27351.h"
#include "driver/sync_group.h"
}
