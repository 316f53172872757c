/* Zephyr's kernel with one thread, the system work queue and interrupts. */
#pragma once

#include <stdlib.h>
#include <zephyr/device.h>
#include <zephyr/logging/log.h>
#include <zephyr/sys/atomic.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A tick and a cycle are a microsecond each. */
typedef int64_t k_ticks_t;
typedef struct {
  k_ticks_t ticks;
} k_timeout_t;

#ifdef __cplusplus
#define K_TICKS(count) (k_timeout_t{static_cast<k_ticks_t>(count)})
#else
#define K_TICKS(count) ((k_timeout_t){(k_ticks_t)(count)})
#endif
#define K_TICKS_FOREVER (-1)
#define K_FOREVER K_TICKS(K_TICKS_FOREVER)
#define K_NO_WAIT K_TICKS(0)
#define K_USEC(count) K_TICKS(MAX((k_ticks_t)(count), 0))
#define K_NSEC(count) K_USEC(DIV_ROUND_UP(count, 1000))
#define K_MSEC(count) K_USEC(1000 * (k_ticks_t)(count))
#define K_SECONDS(count) K_MSEC(1000 * (count))
#define K_MINUTES(count) K_SECONDS(60 * (k_ticks_t)(count))
#define K_HOURS(count) K_MINUTES(60 * (count))
#define K_TIMEOUT_EQ(left, right) ((left).ticks == (right).ticks)
#define SYS_FOREVER_MS (-1)

int32_t k_sleep(k_timeout_t timeout);
int32_t k_msleep(int32_t milliseconds);
int32_t k_usleep(int32_t microseconds);
void k_busy_wait(uint32_t microseconds);
void k_yield(void);
#define k_cpu_idle k_yield

int64_t k_uptime_ticks(void);
int64_t k_uptime_get(void);
int64_t k_uptime_delta(int64_t* since);
#define k_uptime_get_32() ((uint32_t)k_uptime_get())
#define k_cycle_get_32() ((uint32_t)k_uptime_ticks())
#define sys_clock_hw_cycles_per_sec() 1000000
#define k_cyc_to_us_floor32(cycles) ((uint32_t)(cycles))
#define k_ticks_to_us_floor64(ticks) ((uint64_t)(ticks))
#define k_ticks_to_ms_floor64(ticks) ((uint64_t)(ticks) / 1000)

bool k_is_in_isr(void);
unsigned int irq_lock(void);
void irq_unlock(unsigned int key);

struct k_spinlock {
  char unused;
};
typedef unsigned int k_spinlock_key_t;
#define k_spin_lock(lock) ((void)(lock), irq_lock())
#define k_spin_unlock(lock, key) ((void)(lock), irq_unlock(key))

#define k_malloc malloc
#define k_calloc calloc
#define k_free free
#define k_oops() is31sim_zephyr_fail("k_oops()")
#define k_panic() is31sim_zephyr_fail("k_panic()")

struct k_mutex {
  uint32_t lock_count;
};
#define K_MUTEX_DEFINE(name) struct k_mutex name = {0}
int k_mutex_init(struct k_mutex* mutex);
int k_mutex_lock(struct k_mutex* mutex, k_timeout_t timeout);
int k_mutex_unlock(struct k_mutex* mutex);

struct k_sem {
  unsigned int count;
  unsigned int limit;
};
#define K_SEM_MAX_LIMIT (~0U)
#define K_SEM_DEFINE(name, count, limit) struct k_sem name = {count, limit}
int k_sem_init(struct k_sem* semaphore, unsigned int count, unsigned int limit);
int k_sem_take(struct k_sem* semaphore, k_timeout_t timeout);
void k_sem_give(struct k_sem* semaphore);
void k_sem_reset(struct k_sem* semaphore);
unsigned int k_sem_count_get(struct k_sem* semaphore);

/* Work runs as soon as the thread is in a kernel call and holds no mutex, or waits. */
struct k_work;
typedef void (*k_work_handler_t)(struct k_work* work);
struct k_work {
  k_work_handler_t handler;
};
struct k_work_delayable {
  struct k_work work;
};
struct k_work_sync {
  char unused;
};
#define K_WORK_DEFINE(name, handler) struct k_work name = {handler}
#define K_WORK_DELAYABLE_DEFINE(name, handler) struct k_work_delayable name = {{handler}}
void k_work_init(struct k_work* work, k_work_handler_t handler);
int k_work_submit(struct k_work* work);
int k_work_cancel(struct k_work* work);
bool k_work_cancel_sync(struct k_work* work, struct k_work_sync* sync);
bool k_work_flush(struct k_work* work, struct k_work_sync* sync);
bool k_work_is_pending(const struct k_work* work);
int k_work_schedule(struct k_work_delayable* work, k_timeout_t delay);
int k_work_reschedule(struct k_work_delayable* work, k_timeout_t delay);
#define k_work_init_delayable(delayable, handler) k_work_init(&(delayable)->work, handler)
#define k_work_cancel_delayable(delayable) k_work_cancel(&(delayable)->work)
#define k_work_cancel_delayable_sync(delayable, sync) k_work_cancel_sync(&(delayable)->work, sync)
#define k_work_delayable_is_pending(delayable) k_work_is_pending(&(delayable)->work)
#define k_work_delayable_from_work(item) CONTAINER_OF(item, struct k_work_delayable, work)

struct k_timer;
typedef void (*k_timer_expiry_t)(struct k_timer* timer);
typedef void (*k_timer_stop_t)(struct k_timer* timer);
struct k_timer {
  k_timer_expiry_t expiry_fn;
  k_timer_stop_t stop_fn;
  void* user_data;
};
#define K_TIMER_DEFINE(name, expired, stopped) struct k_timer name = {expired, stopped, NULL}
void k_timer_init(struct k_timer* timer, k_timer_expiry_t expired, k_timer_stop_t stopped);
void k_timer_start(struct k_timer* timer, k_timeout_t first, k_timeout_t period);
void k_timer_stop(struct k_timer* timer);
uint32_t k_timer_status_get(struct k_timer* timer);
uint32_t k_timer_status_sync(struct k_timer* timer);
#define k_timer_user_data_set(timer, data) ((void)((timer)->user_data = (data)))
#define k_timer_user_data_get(timer) ((timer)->user_data)

#ifdef __cplusplus
}
#endif
