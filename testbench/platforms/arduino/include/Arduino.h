/* The Arduino language on the simulated board. */
#pragma once

#include <is31sim/arduino_core.h>

/* The host's C library declares names that sketches like for their own variables. */
#define gamma is31sim_host_gamma
#define index is31sim_host_index
#define j0 is31sim_host_j0
#define j1 is31sim_host_j1
#define y0 is31sim_host_y0
#define y1 is31sim_host_y1
#include <math.h>
#include <string.h>
#undef gamma
#undef index
#undef j0
#undef j1
#undef y0
#undef y1

#include <binary.h>
#include <ctype.h>
#include <inttypes.h>
#include <is31sim/arduino_math.h>
#include <limits.h>
#include <pgmspace.h>
#include <pins_arduino.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define LOW 0
#define HIGH 1

#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#ifndef IS31SIM_CORE_AVR
#define INPUT_PULLDOWN 3
#define OUTPUT_OPEN_DRAIN 4
#define OUTPUT_OPENDRAIN OUTPUT_OPEN_DRAIN
#endif

#define CHANGE 1
#define FALLING 2
#define RISING 3

#define LSBFIRST 0
#define MSBFIRST 1

typedef uint8_t byte;
typedef bool boolean;
typedef uint16_t word;
typedef void (*voidFuncPtr)(void); /* NOLINT(modernize-redundant-void-arg) */

#if defined(IS31SIM_CORE_SAMD) || defined(IS31SIM_CORE_RP2040)
typedef uint8_t BitOrder;
typedef uint8_t PinMode;
typedef uint8_t PinStatus;
typedef uint8_t pin_size_t;
#endif

#ifdef __cplusplus
extern "C" {
#endif

void setup(void);
void loop(void);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned int microseconds);
void yield(void);

/* A pin is wired to a chip by its number in the board's `gpio` tables. */
void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order);

/* Nothing analog is on the board: inputs read 0, and an output is high from half scale up. */
int analogRead(uint8_t pin);
void analogWrite(uint8_t pin, int value);
void analogReference(uint8_t source);
void analogReadResolution(int bits);
void analogWriteResolution(int bits);

void attachInterrupt(uint8_t interrupt, voidFuncPtr handler, int mode);
void attachInterruptArg(uint8_t interrupt, void (*handler)(void*), void* argument, int mode);
void detachInterrupt(uint8_t interrupt);
void interrupts(void);
void noInterrupts(void);

char* itoa(int value, char* text, int base);
char* ltoa(long value, char* text, int base);
char* utoa(unsigned value, char* text, int base);
char* ultoa(unsigned long value, char* text, int base);
char* dtostrf(double value, signed char width, unsigned char decimals, char* text);

#ifdef __cplusplus
}

#include <HardwareSerial.h>
#include <WString.h>

void tone(uint8_t pin, unsigned int hertz, unsigned long milliseconds = 0);
void noTone(uint8_t pin);

inline bool isAlpha(int c) { return isalpha(c) != 0; }
inline bool isAlphaNumeric(int c) { return isalnum(c) != 0; }
inline bool isAscii(int c) { return (c & ~0x7f) == 0; }
inline bool isControl(int c) { return iscntrl(c) != 0; }
inline bool isDigit(int c) { return isdigit(c) != 0; }
inline bool isGraph(int c) { return isgraph(c) != 0; }
inline bool isHexadecimalDigit(int c) { return isxdigit(c) != 0; }
inline bool isLowerCase(int c) { return islower(c) != 0; }
inline bool isPrintable(int c) { return isprint(c) != 0; }
inline bool isPunct(int c) { return ispunct(c) != 0; }
inline bool isSpace(int c) { return isspace(c) != 0; }
inline bool isUpperCase(int c) { return isupper(c) != 0; }
inline bool isWhitespace(int c) { return isblank(c) != 0; }
inline int toLowerCase(int c) { return tolower(c); }
inline int toUpperCase(int c) { return toupper(c); }
#endif

#include <is31sim/arduino_extras.h>
