/* Zephyr's checked arithmetic and bit counts. */
#pragma once

#include <zephyr/sys/util.h>

#define u16_add_overflow __builtin_add_overflow
#define u32_add_overflow __builtin_add_overflow
#define u64_add_overflow __builtin_add_overflow
#define size_add_overflow __builtin_add_overflow
#define u16_mul_overflow __builtin_mul_overflow
#define u32_mul_overflow __builtin_mul_overflow
#define u64_mul_overflow __builtin_mul_overflow
#define size_mul_overflow __builtin_mul_overflow

static inline int u32_count_leading_zeros(uint32_t value) {
  return value == 0 ? 32 : __builtin_clz(value);
}

static inline int u32_count_trailing_zeros(uint32_t value) {
  return value == 0 ? 32 : __builtin_ctz(value);
}
