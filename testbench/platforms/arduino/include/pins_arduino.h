/* The pin names of each core's commonest board. */
#pragma once

#include <is31sim/arduino_core.h>
#include <stdint.h>

/* Constants, as in the cores: macros of these names would break drivers' enums. */
#if defined(IS31SIM_CORE_ESP32)
#define LED_BUILTIN 2
static const uint8_t SDA = 21, SCL = 22, SS = 5, MOSI = 23, MISO = 19, SCK = 18;
static const uint8_t A0 = 36, A3 = 39, A4 = 32, A5 = 33, A6 = 34, A7 = 35;
#include <is31sim/esp32_pins.h>
#elif defined(IS31SIM_CORE_RP2040)
#define LED_BUILTIN 25
static const uint8_t SDA = 4, SCL = 5, SS = 17, MOSI = 19, MISO = 16, SCK = 18;
static const uint8_t A0 = 26, A1 = 27, A2 = 28, A3 = 29;
#else
#define LED_BUILTIN 13
#ifdef IS31SIM_CORE_SAMD
static const uint8_t SDA = 20, SCL = 21, SS = 16, MOSI = 23, MISO = 22, SCK = 24;
#else
static const uint8_t SDA = 18, SCL = 19, SS = 10, MOSI = 11, MISO = 12, SCK = 13;
#endif
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;
#endif

#define PIN_WIRE_SDA SDA
#define PIN_WIRE_SCL SCL

#define NOT_AN_INTERRUPT (-1)
#ifdef IS31SIM_CORE_AVR
/* Interrupts 0 and 1 are pins 2 and 3; on a Leonardo, 2 and 3 are pins 0 and 1. */
#define digitalPinToInterrupt(pin) ((pin) < 4 ? (pin) ^ 2 : (pin))
#else
#define digitalPinToInterrupt(pin) (pin)
#endif

#ifdef __cplusplus
extern "C" {
#endif
/* A register that leads nowhere, so that libraries with fast pin access link. The summary says when
 * it was asked for. */
volatile void* is31sim_arduino_port(void);
#ifdef __cplusplus
}
#endif

#if defined(IS31SIM_CORE_AVR) || defined(IS31SIM_CORE_TEENSY4)
#define portOutputRegister(port) ((volatile uint8_t*)is31sim_arduino_port())
#else
#define portOutputRegister(port) ((volatile uint32_t*)is31sim_arduino_port())
#endif
#define portInputRegister(port) portOutputRegister(port)
#define portModeRegister(port) portOutputRegister(port)
#define digitalPinToPort(pin) ((pin) / 8)
#define digitalPinToBitMask(pin) (1U << (pin) % 8)
