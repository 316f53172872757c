/* Sleeps pass as simulated time. Once the board has gone they are real again. */
#include <errno.h>
#include <poll.h>
#include <sys/select.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"

static const int64_t nanoseconds_a_second = 1000000000;

/* The program's clock stays real, so a deadline is measured from what it was worked out from: the
 * last reading of that clock, or the last deadline in a loop that adds a period to it. */
static _Thread_local struct {
  clockid_t clock;
  int64_t time;
} last_known = {-1, 0};

static bool is_valid(const struct timespec* time) {
  return time != NULL && time->tv_sec >= 0 && time->tv_nsec >= 0 &&
         time->tv_nsec < nanoseconds_a_second;
}

static int64_t nanoseconds_of(const struct timespec* time) {
  return time->tv_sec >= INT64_MAX / nanoseconds_a_second - 1
             ? INT64_MAX
             : time->tv_sec * nanoseconds_a_second + time->tv_nsec;
}

static int sleep_for(const struct timespec* span, struct timespec* left) {
  int64_t rest = nanoseconds_of(span);
  const int error = board_sleep(&rest);
  if (error == EINTR && left != NULL) {
    *left = (struct timespec){rest / nanoseconds_a_second, rest % nanoseconds_a_second};
  }
  return error;
}

EXPORTED int clock_gettime(clockid_t clock, struct timespec* time) {
  const int result = REAL(clock_gettime)(clock, time);
  if (result == 0) {
    last_known.clock = clock;
    last_known.time = nanoseconds_of(time);
  }
  return result;
}

static int sleep_until(clockid_t clock, const struct timespec* deadline) {
  struct timespec now;
  if (last_known.clock != clock && clock_gettime(clock, &now) != 0) {
    return EINVAL;
  }
  const int64_t end = nanoseconds_of(deadline);
  int64_t rest = end > last_known.time ? end - last_known.time : 0;
  const int error = board_sleep(&rest);
  last_known.time = end - rest;
  return error;
}

EXPORTED int clock_nanosleep(clockid_t clock, int flags, const struct timespec* time,
                             struct timespec* left) {
  int error = ENODEV;
  if (is_valid(time)) {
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

static struct timespec span_of(int64_t microseconds) {
  return (struct timespec){microseconds / 1000000, microseconds % 1000000 * 1000};
}

EXPORTED int usleep(useconds_t microseconds) {
  const struct timespec span = span_of(microseconds);
  return nanosleep(&span, NULL);
}

EXPORTED unsigned sleep(unsigned seconds) {
  struct timespec left = {seconds, 0};
  return nanosleep(&left, &left) == 0 ? 0 : left.tv_sec;
}

EXPORTED int pause(void) { return nanosleep(&(struct timespec){INT32_MAX, 0}, NULL); }

/* With no descriptor to wait for, these two are sleeps. */
EXPORTED int select(int count, fd_set* readable, fd_set* writable, fd_set* failed,
                    struct timeval* timeout) {
  if (count != 0 || timeout == NULL) {
    return REAL(select)(count, readable, writable, failed, timeout);
  }
  struct timespec span = span_of(timeout->tv_usec);
  span.tv_sec += timeout->tv_sec;
  struct timespec left = {0, 0};
  const int result = nanosleep(&span, &left);
  *timeout = (struct timeval){left.tv_sec, left.tv_nsec / 1000};
  return result;
}

EXPORTED int poll(struct pollfd* descriptors, nfds_t count, int milliseconds) {
  if (count != 0 || milliseconds <= 0) {
    return REAL(poll)(descriptors, count, milliseconds);
  }
  const struct timespec span = span_of(milliseconds * INT64_C(1000));
  return nanosleep(&span, NULL);
}
