/* Arduino's arithmetic and bit helpers. */
#pragma once

#include <stdint.h>

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536

#define radians(angle) (DEG_TO_RAD * (angle))
#define degrees(angle) (RAD_TO_DEG * (angle))
#define sq(x) ((x) * (x))
#define constrain(x, least, most) ((x) < (least) ? (least) : (x) > (most) ? (most) : (x))

#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bit(n) (1UL << (n))
#define bitRead(value, n) (((value) >> (n)) & 1)
#define bitSet(value, n) ((value) |= bit(n))
#define bitClear(value, n) ((value) &= ~bit(n))
#define bitToggle(value, n) ((value) ^= bit(n))
#define bitWrite(value, n, level) ((level) ? bitSet(value, n) : bitClear(value, n))
#ifndef _BV
#define _BV(n) (1U << (n)) /* NOLINT(bugprone-reserved-identifier) */
#endif

#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(time) (clockCyclesPerMicrosecond() * (time))

#ifdef __cplusplus
extern "C++" {

/* Functions where some cores have macros, which would break the standard headers. They take
 * values, since firmware leaves its `static const` members without a definition. */
template <typename Left, typename Right>
constexpr auto min(Left left, Right right) -> decltype(left + right) {
  return right < left ? right : left;
}
template <typename Left, typename Right>
constexpr auto max(Left left, Right right) -> decltype(left + right) {
  return left < right ? right : left;
}
constexpr unsigned abs(unsigned value) { return value; }
constexpr unsigned long abs(unsigned long value) { return value; }

constexpr uint16_t makeWord(uint16_t value) { return value; }
constexpr uint16_t makeWord(uint8_t high, uint8_t low) { return high << 8 | low; }
#define word(...) makeWord(__VA_ARGS__)

long map(long value, long from_low, long from_high, long to_low, long to_high);

/* Every board starts the same sequence. */
long random(long limit);
long random(long least, long limit);
void randomSeed(unsigned long seed);
}
#else
#define min(left, right) ((right) < (left) ? (right) : (left))
#define max(left, right) ((left) < (right) ? (right) : (left))
#endif
