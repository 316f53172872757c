/* The macros that an Arduino build puts on the command line; included before every source.
 *
 * Define one of IS31SIM_CORE_ESP32, _SAMD, _RP2040 and _TEENSY4, or none for an AVR. */
#pragma once

// From version 13, unoptimised g++ crashes at a missing `return`, which small boards run through.
#if __GNUC__ >= 13 && !defined(__OPTIMIZE__) && defined(__cplusplus)
#pragma GCC optimize("no-unreachable-traps")
#endif

#ifndef ARDUINO
#define ARDUINO 10819
#endif

/* NOLINTBEGIN(bugprone-reserved-identifier): libraries test for these names. */
#if defined(IS31SIM_CORE_ESP32)
#define IS31SIM_CORE_NAME "esp32"
#define IS31SIM_CORE_HERTZ 240000000L
#define ARDUINO_ARCH_ESP32 1
#define ARDUINO_ESP32_DEV 1
#define ESP32 1
#define ESP_PLATFORM 1

#elif defined(IS31SIM_CORE_SAMD)
#define IS31SIM_CORE_NAME "samd"
#define IS31SIM_CORE_HERTZ 48000000L
#define ARDUINO_ARCH_SAMD 1
#define ARDUINO_SAMD_ZERO 1
#define __SAMD21G18A__ 1

#elif defined(IS31SIM_CORE_RP2040)
#define IS31SIM_CORE_NAME "rp2040"
#define IS31SIM_CORE_HERTZ 133000000L
#define ARDUINO_ARCH_RP2040 1
#define ARDUINO_RASPBERRY_PI_PICO 1

#elif defined(IS31SIM_CORE_TEENSY4)
#define IS31SIM_CORE_NAME "teensy4"
#define IS31SIM_CORE_HERTZ 600000000L
#define ARDUINO_TEENSY40 1
#define CORE_TEENSY 1
#define TEENSYDUINO 159
#define __IMXRT1062__ 1

#else
#ifndef IS31SIM_CORE_AVR
#define IS31SIM_CORE_AVR 1
#endif
#define IS31SIM_CORE_NAME "avr"
#define IS31SIM_CORE_HERTZ 16000000L
#define ARDUINO_ARCH_AVR 1
#define ARDUINO_AVR_UNO 1
#define __AVR__ 1
#define __AVR_ATmega328P__ 1
#endif
/* NOLINTEND(bugprone-reserved-identifier) */

#ifndef F_CPU
#define F_CPU IS31SIM_CORE_HERTZ
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* One library serves every core, and learns from these which one the firmware was built for. */
__attribute__((weak)) extern const char is31sim_arduino_core[];
__attribute__((weak)) extern const unsigned long is31sim_arduino_cpu_hertz;
#ifndef IS31SIM_BUILDING_PLATFORM
const char is31sim_arduino_core[] = IS31SIM_CORE_NAME;
const unsigned long is31sim_arduino_cpu_hertz = F_CPU;
#endif

#ifdef __cplusplus
}
#endif
