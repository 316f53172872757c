/* Waits for other threads, whose deadlines are in simulated time. */
#include <dlfcn.h>
#include <linux/futex.h>
#include <mqueue.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <threads.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"
#include "testbench/platforms/linux/protocol.h"

static const struct timespec long_ago = {0, 0};

/* How a call tells its error. */
#define BY_RESULT(result) (result)
#define BY_ERRNO(result) ((result) < 0 ? errno : 0)

/* `call` waits until `until`. A first try spares the board a request if there is no need to wait.
 * Only calls that set errno are cut short by a signal. */
#define RETURN_WAIT(clock, deadline, call, error_of)                \
  const bool is_valid = is_valid_time(deadline);                    \
  const int64_t span = is_valid ? time_until(clock, deadline) : 0;  \
  const struct timespec* until = is_valid ? &long_ago : (deadline); \
  __auto_type result = call;                                        \
  if (span > 0 && error_of(result) == ETIMEDOUT) {                  \
    struct timeout timeout;                                         \
    begin_timeout(&timeout, IS31SIM_TIMEOUT, span);                 \
    until = deadline_for_wait();                                    \
    result = call;                                                  \
    if (end_timeout(&timeout) && error_of(result) == EINTR) {       \
      errno = ETIMEDOUT;                                            \
    }                                                               \
  }                                                                 \
  return result

#define DEFINE_WAITS(timed, clocked, type, error_of)                                    \
  EXPORTED int clocked(type object, clockid_t clock, const struct timespec* deadline) { \
    RETURN_WAIT(clock, deadline, REAL(clocked)(object, clock, until), error_of);        \
  }                                                                                     \
  EXPORTED int timed(type object, const struct timespec* deadline) {                    \
    return clocked(object, CLOCK_REALTIME, deadline);                                   \
  }

DEFINE_WAITS(sem_timedwait, sem_clockwait, sem_t*, BY_ERRNO)
DEFINE_WAITS(pthread_mutex_timedlock, pthread_mutex_clocklock, pthread_mutex_t*, BY_RESULT)
DEFINE_WAITS(pthread_rwlock_timedrdlock, pthread_rwlock_clockrdlock, pthread_rwlock_t*, BY_RESULT)
DEFINE_WAITS(pthread_rwlock_timedwrlock, pthread_rwlock_clockwrlock, pthread_rwlock_t*, BY_RESULT)

EXPORTED int pthread_clockjoin_np(pthread_t thread, void** value, clockid_t clock,
                                  const struct timespec* deadline) {
  RETURN_WAIT(clock, deadline, REAL(pthread_clockjoin_np)(thread, value, clock, until), BY_RESULT);
}

EXPORTED int pthread_timedjoin_np(pthread_t thread, void** value, const struct timespec* deadline) {
  return pthread_clockjoin_np(thread, value, CLOCK_REALTIME, deadline);
}

EXPORTED ssize_t mq_timedreceive(mqd_t queue, char* data, size_t size, unsigned* priority,
                                 const struct timespec* deadline) {
  RETURN_WAIT(CLOCK_REALTIME, deadline, REAL(mq_timedreceive)(queue, data, size, priority, until),
              BY_ERRNO);
}

EXPORTED int mq_timedsend(mqd_t queue, const char* data, size_t size, unsigned priority,
                          const struct timespec* deadline) {
  RETURN_WAIT(CLOCK_REALTIME, deadline, REAL(mq_timedsend)(queue, data, size, priority, until),
              BY_ERRNO);
}

/* With no first try, which could miss the condition's signal. */
static int wait_for_condition(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                              const struct timespec* deadline, int32_t kind) {
  const int64_t span = is_valid_time(deadline) ? time_until(clock, deadline) : -1;
  if (span <= 0) {
    return REAL(pthread_cond_clockwait)(condition, mutex, clock, span < 0 ? deadline : &long_ago);
  }
  struct timespec real_end = {0, 0};
  REAL(clock_gettime)(clock, &real_end);
  struct timeout timeout;
  begin_timeout(&timeout, kind, span);
  if (kind == IS31SIM_TIME_SLICE) {
    set_real_deadline(timespec_of(nanoseconds_of(&real_end) + span));
  }
  const int result = REAL(pthread_cond_clockwait)(condition, mutex, clock, deadline_for_wait());
  end_timeout(&timeout);
  return result;
}

EXPORTED int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                                    clockid_t clock, const struct timespec* deadline) {
  return wait_for_condition(condition, mutex, clock, deadline, IS31SIM_TIMEOUT);
}

/* Python's own timed wait on a condition is for its turn at the interpreter. */
static bool is_python(void* code) {
  Dl_info caller;
  Dl_info python;
  return Py_IsInitialized != NULL && dladdr(code, &caller) != 0 &&
         dladdr(__extension__(void*) Py_IsInitialized, &python) != 0 &&
         caller.dli_fbase == python.dli_fbase;
}

EXPORTED int pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                                    const struct timespec* deadline) {
  return wait_for_condition(
      condition, mutex, clock_of(deadline), deadline,
      is_python(__builtin_return_address(0)) ? IS31SIM_TIME_SLICE : IS31SIM_TIMEOUT);
}

static int as_c11_result(int error) {
  return error == 0 ? thrd_success : error == ETIMEDOUT ? thrd_timedout : thrd_error;
}

EXPORTED int cnd_timedwait(cnd_t* condition, mtx_t* mutex, const struct timespec* deadline) {
  return as_c11_result(pthread_cond_clockwait((pthread_cond_t*)condition, (pthread_mutex_t*)mutex,
                                              CLOCK_REALTIME, deadline));
}

EXPORTED int mtx_timedlock(mtx_t* mutex, const struct timespec* deadline) {
  return as_c11_result(pthread_mutex_timedlock((pthread_mutex_t*)mutex, deadline));
}

static long wait_for_futex(long word, int flags, long value, const struct timespec* deadline,
                           long bits) {
  const clockid_t clock = (flags & FUTEX_CLOCK_REALTIME) != 0 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
  RETURN_WAIT(clock, deadline,
              REAL(syscall)(SYS_futex, word, FUTEX_WAIT_BITSET | flags, value, until, NULL, bits),
              BY_ERRNO);
}

/* The libraries of C++, Rust and GLib wait on futexes of their own. */
EXPORTED long syscall(long number, ...) {
  va_list rest;
  va_start(rest, number);
  long words[6];
  for (int index = 0; index < 6; ++index) {
    words[index] = va_arg(rest, long);
  }
  va_end(rest);
  const int command = (int)words[1] & FUTEX_CMD_MASK;
  const int flags = (int)words[1] & ~FUTEX_CMD_MASK;
  const struct timespec* time =
      (const struct timespec*)words[3]; /* NOLINT(performance-no-int-to-ptr) */
  if (number == SYS_futex && command == FUTEX_WAIT_BITSET && is_valid_time(time)) {
    return wait_for_futex(words[0], flags, words[2], time, words[5]);
  }
  if (number == SYS_futex && command == FUTEX_WAIT && is_valid_time(time)) {
    const struct timespec end = timespec_of(time_after(nanoseconds_of(time)));
    return wait_for_futex(words[0], flags & ~FUTEX_CLOCK_REALTIME, words[2], &end,
                          FUTEX_BITSET_MATCH_ANY);
  }
  return REAL(syscall)(number, words[0], words[1], words[2], words[3], words[4], words[5]);
}
