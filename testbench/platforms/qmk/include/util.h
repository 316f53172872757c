#pragma once

#include <stdbool.h>
#include <stdint.h>

#define PACKED __attribute__((packed))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define CEILING(dividend, divisor) (((dividend) + (divisor)-1) / (divisor))
#define XSTR(text) #text
#define STR(text) XSTR(text)

#ifndef MIN
#define MIN(left, right) ((left) < (right) ? (left) : (right))
#endif
#ifndef MAX
#define MAX(left, right) ((left) > (right) ? (left) : (right))
#endif

#ifdef __cplusplus
#define STATIC_ASSERT static_assert
#else
#define STATIC_ASSERT _Static_assert
#endif
