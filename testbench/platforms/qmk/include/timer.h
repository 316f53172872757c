/* QMK's millisecond timers, which wrap at their width. */
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

void timer_clear(void);
uint32_t timer_read32(void);

#ifdef __cplusplus
}
#endif

#define TIMER_DIFF_8(later, earlier) ((uint8_t)((later) - (earlier)))
#define TIMER_DIFF_16(later, earlier) ((uint16_t)((later) - (earlier)))
#define TIMER_DIFF_32(later, earlier) ((uint32_t)((later) - (earlier)))

#define timer_init timer_clear
#define timer_read() ((uint16_t)timer_read32())
#define timer_elapsed(since) TIMER_DIFF_16(timer_read(), since)
#define timer_elapsed32(since) TIMER_DIFF_32(timer_read32(), since)
#define timer_expired(now, due) (TIMER_DIFF_16(now, due) < UINT16_MAX / 2)
#define timer_expired32(now, due) (TIMER_DIFF_32(now, due) < UINT32_MAX / 2)

typedef uint32_t fast_timer_t;
#define timer_read_fast timer_read32
#define timer_elapsed_fast timer_elapsed32
#define sync_timer_read timer_read
#define sync_timer_read32 timer_read32
#define sync_timer_elapsed timer_elapsed
#define sync_timer_elapsed32 timer_elapsed32
