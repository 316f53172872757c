/* Sleeps pass as simulated time. Once the board has gone they are real again. */
#include <errno.h>
#include <poll.h>
#include <sys/select.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

#include "testbench/adapters/linux/preload/preload.h"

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

static bool slept(const struct timespec* span) {
  return is_valid(span) && board_sleep(nanoseconds_of(span)) == 0;
}

EXPORTED int clock_gettime(clockid_t clock, struct timespec* time) {
  const int result = REAL(clock_gettime)(clock, time);
  if (result == 0) {
    last_known.clock = clock;
    last_known.time = nanoseconds_of(time);
  }
  return result;
}

static bool slept_until(clockid_t clock, const struct timespec* deadline) {
  struct timespec now;
  if (!is_valid(deadline) || (last_known.clock != clock && clock_gettime(clock, &now) != 0)) {
    return false;
  }
  const int64_t span = nanoseconds_of(deadline) - last_known.time;
  last_known.time = nanoseconds_of(deadline);
  return board_sleep(span > 0 ? span : 0) == 0;
}

EXPORTED int clock_nanosleep(clockid_t clock, int flags, const struct timespec* time,
                             struct timespec* left) {
  const bool done = (flags & TIMER_ABSTIME) != 0 ? slept_until(clock, time) : slept(time);
  return done ? 0 : REAL(clock_nanosleep)(clock, flags, time, left);
}

EXPORTED int nanosleep(const struct timespec* span, struct timespec* left) {
  return slept(span) ? 0 : REAL(nanosleep)(span, left);
}

EXPORTED int thrd_sleep(const struct timespec* span, struct timespec* left) {
  return slept(span) ? 0 : REAL(thrd_sleep)(span, left);
}

EXPORTED int usleep(useconds_t microseconds) {
  return board_sleep(microseconds * INT64_C(1000)) == 0 ? 0 : REAL(usleep)(microseconds);
}

EXPORTED unsigned sleep(unsigned seconds) {
  return board_sleep(seconds * nanoseconds_a_second) == 0 ? 0 : REAL(sleep)(seconds);
}

EXPORTED int pause(void) {
  board_sleep(INT64_MAX);
  return REAL(pause)();
}

/* With no descriptor to wait for, these two are sleeps. */
EXPORTED int select(int count, fd_set* readable, fd_set* writable, fd_set* failed,
                    struct timeval* timeout) {
  if (count == 0 && timeout != NULL &&
      slept(&(struct timespec){timeout->tv_sec, timeout->tv_usec * 1000})) {
    *timeout = (struct timeval){0, 0};
    return 0;
  }
  return REAL(select)(count, readable, writable, failed, timeout);
}

EXPORTED int poll(struct pollfd* descriptors, nfds_t count, int milliseconds) {
  if (count == 0 && milliseconds > 0 && board_sleep(milliseconds * INT64_C(1000000)) == 0) {
    return 0;
  }
  return REAL(poll)(descriptors, count, milliseconds);
}
