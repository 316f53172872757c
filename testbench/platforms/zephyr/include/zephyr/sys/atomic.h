/* Interrupts come only inside calls that let time pass, so plain arithmetic is atomic here. */
#pragma once

#include <stdbool.h>

typedef long atomic_t;
typedef long atomic_val_t;

#define ATOMIC_INIT(value) (value)

static inline atomic_val_t atomic_get(const atomic_t* target) { return *target; }
static inline atomic_val_t atomic_set(atomic_t* target, atomic_val_t value) {
  const atomic_val_t old = *target;
  *target = value;
  return old;
}
static inline bool atomic_cas(atomic_t* target, atomic_val_t old, atomic_val_t value) {
  return __sync_bool_compare_and_swap(target, old, value);
}

#define atomic_clear(target) atomic_set(target, 0)
#define atomic_add(target, value) __sync_fetch_and_add(target, value)
#define atomic_sub(target, value) __sync_fetch_and_sub(target, value)
#define atomic_or(target, value) __sync_fetch_and_or(target, value)
#define atomic_and(target, value) __sync_fetch_and_and(target, value)
#define atomic_inc(target) atomic_add(target, 1)
#define atomic_dec(target) atomic_sub(target, 1)
#define atomic_set_bit(target, n) ((void)atomic_or(target, 1L << (n)))
#define atomic_clear_bit(target, n) ((void)atomic_and(target, ~(1L << (n))))
#define atomic_test_bit(target, n) ((atomic_get(target) >> (n)&1) != 0)
#define atomic_test_and_set_bit(target, n) ((atomic_or(target, 1L << (n)) >> (n)&1) != 0)
#define atomic_test_and_clear_bit(target, n) ((atomic_and(target, ~(1L << (n))) >> (n)&1) != 0)
