/* For test programs in C. */
#pragma once

#include <is31sim/sim.h>
#include <stdio.h>

#define CHECK(condition)                                   \
  if (!(condition)) {                                      \
    printf("line %d: not so: %s\n", __LINE__, #condition); \
    return 1;                                              \
  }

static inline uint64_t microseconds_since(uint64_t start_ns) {
  return (is31sim_now_ns() - start_ns) / 1000;
}
