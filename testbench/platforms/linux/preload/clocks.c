/* The program's clocks show simulated time. Those of processor time stay real. */
#include <fcntl.h>
#include <semaphore.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"
#include "testbench/platforms/linux/protocol.h"

/* Reading a clock takes no time, until a thread does nothing else and so waits for time to pass. */
enum { most_free_readings = 1000, shortest_poll_ns = 10000, usual_longest_poll_ns = 1000000 };

static _Thread_local struct {
  int64_t time; /* of its last reading */
  int readings; /* since something else moved time */
  int forgiven; /* likewise */
  int64_t polling_since;
} reader;

bool is_valid_time(const struct timespec* time) {
  return time != NULL && time->tv_sec >= 0 && time->tv_nsec >= 0 &&
         time->tv_nsec < nanoseconds_a_second;
}

int64_t nanoseconds_of(const struct timespec* time) {
  return time->tv_sec >= INT64_MAX / nanoseconds_a_second - 1
             ? INT64_MAX
             : time->tv_sec * nanoseconds_a_second + time->tv_nsec;
}

struct timespec timespec_of(int64_t nanoseconds) {
  return (struct timespec){nanoseconds / nanoseconds_a_second, nanoseconds % nanoseconds_a_second};
}

struct timeval timeval_of(int64_t nanoseconds) {
  const struct timespec time = timespec_of(nanoseconds);
  return (struct timeval){time.tv_sec, time.tv_nsec / 1000};
}

struct timespec timespec_from(struct timeval time) {
  return (struct timespec){time.tv_sec + time.tv_usec / 1000000, time.tv_usec % 1000000 * 1000};
}

/* Null if this process may not see it. With no lock or allocation, since an allocator may ask. */
static const struct is31sim_clocks* shared_clocks(void) {
  static void* mapped;
  void* found = __atomic_load_n(&mapped, __ATOMIC_ACQUIRE);
  if (found == NULL) {
    const int callers_errno = errno;
    const int file = (int)syscall(SYS_openat, AT_FDCWD, board_setting(IS31SIM_CLOCKS_VARIABLE),
                                  O_RDONLY | O_CLOEXEC);
    found = mmap(NULL, sizeof(struct is31sim_clocks), PROT_READ, MAP_SHARED, file, 0);
    close(file);
    __atomic_store_n(&mapped, found, __ATOMIC_RELEASE);
    errno = callers_errno;
  }
  return found == MAP_FAILED ? NULL : found;
}

static bool is_simulated(clockid_t clock) {
  return clock >= 0 && clock < IS31SIM_CLOCK_COUNT && shared_clocks() != NULL &&
         shared_clocks()->origin[clock] != 0;
}

static int64_t simulated_time(void) {
  return __atomic_load_n(&shared_clocks()->now, __ATOMIC_ACQUIRE);
}

int64_t clock_reading(clockid_t clock) {
  if (is_simulated(clock)) {
    return shared_clocks()->origin[clock] + simulated_time();
  }
  struct timespec now = {0, 0};
  REAL(clock_gettime)(clock, &now);
  return nanoseconds_of(&now);
}

int64_t time_until(clockid_t clock, const struct timespec* deadline) {
  const int64_t span = nanoseconds_of(deadline) - clock_reading(clock);
  return span > 0 ? span : 0;
}

int64_t time_after(int64_t span) {
  const int64_t now = clock_reading(CLOCK_MONOTONIC);
  return span < INT64_MAX - now ? now + span : INT64_MAX;
}

clockid_t clock_of(const struct timespec* deadline) {
  return nanoseconds_of(deadline) > clock_reading(CLOCK_REALTIME) / 2 ? CLOCK_REALTIME
                                                                      : CLOCK_MONOTONIC;
}

/* A wait overshoots by 1 % at most, and a long one by 0.1 %. */
static int64_t poll_after(int64_t spent) {
  const int64_t usual = spent / 100 < usual_longest_poll_ns ? spent / 100 : usual_longest_poll_ns;
  const int64_t longer = spent / 1000 > usual ? spent / 1000 : usual;
  return longer > shortest_poll_ns ? longer : shortest_poll_ns;
}

static void count_reading(void) {
  const int64_t now = simulated_time();
  if (now != reader.time) {
    reader.readings = reader.forgiven = 0;
    reader.time = reader.polling_since = now;
  }
  if (reader.readings < most_free_readings) {
    ++reader.readings;
    return;
  }
  int64_t span = poll_after(now - reader.polling_since);
  board_sleep(&span);
  reader.time = simulated_time();
}

/* Python 3.11 and later, which have this symbol, read the clock before they take any lock. That is
 * no polling: an import takes thousands. The limit keeps a misjudged loop from spinning. */
OPTIONAL extern const unsigned long Py_Version;
enum { most_forgiven_readings = 1000000 };

static void forgive_reading(void) {
  if (&Py_Version != NULL && reader.readings > 0 && reader.readings < most_free_readings &&
      reader.forgiven < most_forgiven_readings) {
    --reader.readings;
    ++reader.forgiven;
  }
}

EXPORTED int sem_wait(sem_t* lock) {
  forgive_reading();
  return REAL(sem_wait)(lock);
}

EXPORTED int sem_trywait(sem_t* lock) {
  forgive_reading();
  return REAL(sem_trywait)(lock);
}

EXPORTED int clock_gettime(clockid_t clock, struct timespec* time) {
  if (!is_simulated(clock)) {
    return REAL(clock_gettime)(clock, time);
  }
  count_reading();
  *time = timespec_of(clock_reading(clock));
  return 0;
}

static struct timespec time_of_day(void) {
  struct timespec now = {0, 0};
  clock_gettime(CLOCK_REALTIME, &now);
  return now;
}

EXPORTED int gettimeofday(struct timeval* time, void* zone) {
  const int result = REAL(gettimeofday)(time, zone);
  const struct timespec now = time_of_day();
  struct timeval* volatile const wanted = time; /* which the header says is never null */
  if (result == 0 && wanted != NULL) {
    *wanted = timeval_of(nanoseconds_of(&now));
  }
  return result;
}

EXPORTED time_t time(time_t* copy) {
  const time_t now = time_of_day().tv_sec;
  if (copy != NULL) {
    *copy = now;
  }
  return now;
}

EXPORTED int timespec_get(struct timespec* time, int base) {
  if (base != TIME_UTC) {
    return REAL(timespec_get)(time, base);
  }
  *time = time_of_day();
  return base;
}
