/* Sleeps pass as simulated time. Once the board has gone they are real again. */
#include <errno.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"

static int sleep_for(const struct timespec* span, struct timespec* left) {
  int64_t rest = nanoseconds_of(span);
  const int error = board_sleep(&rest);
  if (error == EINTR && left != NULL) {
    *left = timespec_of(rest);
  }
  return error;
}

static int sleep_until(clockid_t clock, const struct timespec* deadline) {
  int64_t rest = time_until(clock, deadline);
  return board_sleep(&rest);
}

EXPORTED int clock_nanosleep(clockid_t clock, int flags, const struct timespec* time,
                             struct timespec* left) {
  int error = ENODEV;
  if (is_valid_time(time)) {
    error = (flags & TIMER_ABSTIME) != 0 ? sleep_until(clock, time) : sleep_for(time, left);
  }
  return error == ENODEV ? REAL(clock_nanosleep)(clock, flags, time, left) : error;
}

EXPORTED int nanosleep(const struct timespec* span, struct timespec* left) {
  const int error = clock_nanosleep(CLOCK_MONOTONIC, 0, span, left);
  return error == 0 ? 0 : fail_with(error);
}

EXPORTED int thrd_sleep(const struct timespec* span, struct timespec* left) {
  const int error = clock_nanosleep(CLOCK_MONOTONIC, 0, span, left);
  return error == 0 ? 0 : error == EINTR ? -1 : -2;
}

EXPORTED int usleep(useconds_t microseconds) {
  const struct timespec span = timespec_of(microseconds * INT64_C(1000));
  return nanosleep(&span, NULL);
}

EXPORTED unsigned sleep(unsigned seconds) {
  struct timespec left = {seconds, 0};
  return nanosleep(&left, &left) == 0 ? 0 : left.tv_sec;
}

EXPORTED int pause(void) { return nanosleep(&(struct timespec){INT32_MAX, 0}, NULL); }
