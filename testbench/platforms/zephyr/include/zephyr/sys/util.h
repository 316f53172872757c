/* Zephyr's general macros, and the compiler attributes that its code takes for granted. */
#pragma once

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/types.h>
#include <zephyr/sys/util_macro.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): Zephyr's own names. */
#define __packed __attribute__((packed))
#define __aligned(bytes) __attribute__((aligned(bytes)))
#define __weak __attribute__((weak))
#define __used __attribute__((used))
#define __maybe_unused __attribute__((unused))
#define __must_check __attribute__((warn_unused_result))
#define __fallthrough __attribute__((fallthrough))
#define __subsystem
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define CODE_UNREACHABLE __builtin_unreachable()
#define likely(condition) (condition)
#define unlikely(condition) (condition)
#define CONTAINER_OF(pointer, type, field) ((type*)((char*)(pointer)-offsetof(type, field)))
#define SIZEOF_FIELD(type, field) sizeof(((type*)0)->field)

#ifdef __cplusplus
#define BUILD_ASSERT(condition, ...) static_assert(condition, "" __VA_ARGS__)
#else
#define BUILD_ASSERT(condition, ...) _Static_assert(condition, "" __VA_ARGS__)
#endif

/* Assertions are always on, and one that fails ends the run. */
#define __ASSERT(condition, ...) \
  ((condition) ? (void)0 : is31sim_zephyr_fail("assertion failed: " #condition))
#define __ASSERT_NO_MSG(condition) __ASSERT(condition, "")
#define CHECKIF(condition) if (condition)
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

#define ARG_UNUSED(value) ((void)(value))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define ARRAY_FOR_EACH(array, at) for (size_t at = 0; (at) < ARRAY_SIZE(array); ++(at))

#define BITS_PER_BYTE 8
#define BIT(n) (1UL << (n))
#define BIT64(n) (1ULL << (n))
#define BIT_MASK(count) (BIT(count) - 1UL)
#define GENMASK(high, low) (BIT_MASK((high) + 1) & ~BIT_MASK(low))
#define LSB_GET(value) ((value) & -(value))
#define FIELD_GET(mask, value) (((value) & (mask)) / LSB_GET(mask))
#define FIELD_PREP(mask, value) ((LSB_GET(mask) * (value)) & (mask))
#define IS_BIT_SET(value, n) ((((value) >> (n)) & 1) != 0)
#define WRITE_BIT(target, n, level) ((target) = (level) ? (target) | BIT(n) : (target) & ~BIT(n))
#define IS_POWER_OF_TWO(value) ((value) != 0 && LSB_GET(value) == (value))

#ifndef MIN
#define MIN(left, right) ((left) < (right) ? (left) : (right))
#endif
#ifndef MAX
#define MAX(left, right) ((left) > (right) ? (left) : (right))
#endif
#define CLAMP(value, least, most) ((value) <= (least) ? (least) : MIN(value, most))
#define IN_RANGE(value, least, most) ((value) >= (least) && (value) <= (most))
#define DIV_ROUND_UP(dividend, divisor) (((dividend) + (divisor)-1) / (divisor))
#define DIV_ROUND_CLOSEST(dividend, divisor) \
  (((dividend) + (((dividend) < 0) == ((divisor) < 0) ? 1 : -1) * ((divisor) / 2)) / (divisor))
#define ROUND_UP(value, step) (DIV_ROUND_UP(value, step) * (step))
#define ROUND_DOWN(value, step) ((value) / (step) * (step))
#define KHZ(count) (1000 * (count))
#define MHZ(count) (1000 * KHZ(count))
#define POINTER_TO_UINT(pointer) ((uintptr_t)(pointer))
#define UINT_TO_POINTER(value) ((void*)(uintptr_t)(value))

#define MSEC_PER_SEC 1000U
#define USEC_PER_MSEC 1000U
#define NSEC_PER_USEC 1000U
#define USEC_PER_SEC 1000000U
#define NSEC_PER_MSEC 1000000U
#define NSEC_PER_SEC 1000000000U

#ifdef __cplusplus
extern "C" {
#endif
__attribute__((noreturn)) void is31sim_zephyr_fail(const char* why);
#ifdef __cplusplus
}
#endif
