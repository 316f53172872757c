/* Timers run in simulated time. A thread of ours waits for each, and then sets the real one off. */
#include <pthread.h>
#include <signal.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"

enum timer_kind { no_timer, alarm_timer, posix_timer, descriptor_timer };
enum { most_timers = 256 };

struct timer_name {
  enum timer_kind kind;
  timer_t id;
  int descriptor;
};

static struct timer {
  struct timer_name name;
  int64_t due; /* on the monotonic clock */
  int64_t period;
} timers[most_timers];

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static bool has_thread;

static const struct itimerspec stopped = {{0, 0}, {0, 0}};

static int set_real(struct timer_name name, int flags, const struct itimerspec* value) {
  if (name.kind == alarm_timer) {
    return nanoseconds_of(&value->it_value) > 0 ? kill(getpid(), SIGALRM) : 0;
  }
  return name.kind == posix_timer ? REAL(timer_settime)(name.id, flags, value, NULL)
                                  : REAL(timerfd_settime)(name.descriptor, flags, value, NULL);
}

/* Returns once it has gone off, so that the board never finds the program idle before that. */
static bool set_off(struct timer_name name) {
  if (set_real(name, 0, &(struct itimerspec){{0, 0}, {0, 1}}) != 0) {
    return false;
  }
  struct itimerspec left = stopped;
  while (name.kind != alarm_timer &&
         (name.kind == posix_timer ? REAL(timer_gettime)(name.id, &left)
                                   : REAL(timerfd_gettime)(name.descriptor, &left)) == 0 &&
         nanoseconds_of(&left.it_value) > 0) {
  }
  return true;
}

static void* run_timers(void* unused) {
  pthread_mutex_lock(&lock);
  while (true) {
    struct timer* first = NULL;
    for (struct timer* timer = timers; timer < timers + most_timers; ++timer) {
      if (timer->name.kind != no_timer && (first == NULL || timer->due < first->due)) {
        first = timer;
      }
    }
    if (first == NULL) {
      pthread_cond_wait(&changed, &lock);
    } else if (first->due > clock_reading(CLOCK_MONOTONIC)) {
      const struct timespec due = timespec_of(first->due);
      pthread_cond_clockwait(&changed, &lock, CLOCK_MONOTONIC, &due);
    } else if (set_off(first->name) && first->period > 0) {
      const int64_t late = clock_reading(CLOCK_MONOTONIC) - first->due;
      first->due = time_after(first->period - late % first->period);
    } else {
      first->name.kind = no_timer;
    }
  }
  return unused;
}

/* A child has neither the thread nor its parent's timers. */
static void forget_timers(void) {
  for (size_t index = 0; index < most_timers; ++index) {
    timers[index].name.kind = no_timer;
  }
  lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
  changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
  has_thread = false;
}

static struct timer* find_timer(struct timer_name name) {
  for (struct timer* timer = timers; timer < timers + most_timers; ++timer) {
    if (timer->name.kind == name.kind &&
        (name.kind == no_timer ||
         (timer->name.id == name.id && timer->name.descriptor == name.descriptor))) {
      return timer;
    }
  }
  return NULL;
}

static int start_timer(struct timer_name name, int flags, const struct itimerspec* value) {
  struct timer* const timer = find_timer((struct timer_name){no_timer, NULL, 0});
  if (!has_thread) {
    pthread_t thread;
    has_thread = pthread_create(&thread, NULL, run_timers, NULL) == 0;
    pthread_atfork(NULL, NULL, forget_timers);
  }
  if (timer == NULL || !has_thread) {
    return fail_with(ENOMEM);
  }
  const struct timespec* time = &value->it_value;
  const int64_t span =
      (flags & TIMER_ABSTIME) != 0 ? time_until(clock_of(time), time) : nanoseconds_of(time);
  *timer = (struct timer){name, time_after(span), nanoseconds_of(&value->it_interval)};
  return 0;
}

/* With no `value`, it only reads. Signals are blocked, since a handler may set a timer. */
static int exchange_timer(struct timer_name name, int flags, const struct itimerspec* value,
                          struct itimerspec* before) {
  const struct itimerspec wanted = value != NULL ? *value : stopped;
  if (!is_valid_time(&wanted.it_value) || !is_valid_time(&wanted.it_interval)) {
    return fail_with(EINVAL);
  }
  sigset_t all;
  sigset_t callers_mask;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &callers_mask);
  pthread_mutex_lock(&lock);
  struct timer* const timer = find_timer(name);
  if (before != NULL) {
    const int64_t left = timer != NULL ? timer->due - clock_reading(CLOCK_MONOTONIC) : 0;
    *before = timer == NULL ? stopped
                            : (struct itimerspec){timespec_of(timer->period),
                                                  timespec_of(left > 0 ? left : 1)};
  }
  int result = 0;
  if (value != NULL) {
    if (timer != NULL) {
      timer->name.kind = no_timer;
    }
    result = set_real(name, 0, &stopped);
    if (result == 0 && nanoseconds_of(&wanted.it_value) > 0) {
      result = start_timer(name, flags, &wanted);
    }
    pthread_cond_signal(&changed);
  }
  pthread_mutex_unlock(&lock);
  pthread_sigmask(SIG_SETMASK, &callers_mask, NULL);
  return result;
}

EXPORTED int timer_settime(timer_t id, int flags, const struct itimerspec* value,
                           struct itimerspec* before) {
  return exchange_timer((struct timer_name){posix_timer, id, 0}, flags, value, before);
}

EXPORTED int timer_gettime(timer_t id, struct itimerspec* value) {
  return exchange_timer((struct timer_name){posix_timer, id, 0}, 0, NULL, value);
}

EXPORTED int timer_delete(timer_t id) {
  timer_settime(id, 0, &stopped, NULL);
  return REAL(timer_delete)(id);
}

EXPORTED int timerfd_settime(int descriptor, int flags, const struct itimerspec* value,
                             struct itimerspec* before) {
  return exchange_timer((struct timer_name){descriptor_timer, NULL, descriptor}, flags, value,
                        before);
}

EXPORTED int timerfd_gettime(int descriptor, struct itimerspec* value) {
  return exchange_timer((struct timer_name){descriptor_timer, NULL, descriptor}, 0, NULL, value);
}

static int exchange_alarm(const struct itimerval* value, struct itimerval* before) {
  struct itimerspec wanted = stopped;
  struct itimerspec old = stopped;
  if (value != NULL) {
    wanted = (struct itimerspec){timespec_from(value->it_interval), timespec_from(value->it_value)};
  }
  const int result = exchange_timer((struct timer_name){alarm_timer, NULL, 0}, 0,
                                    value != NULL ? &wanted : NULL, &old);
  if (before != NULL) {
    *before = (struct itimerval){timeval_of(nanoseconds_of(&old.it_interval)),
                                 timeval_of(nanoseconds_of(&old.it_value))};
  }
  return result;
}

EXPORTED int setitimer(__itimer_which_t which, const struct itimerval* value,
                       struct itimerval* before) {
  return which == ITIMER_REAL ? exchange_alarm(value, before)
                              : REAL(setitimer)(which, value, before);
}

EXPORTED int getitimer(__itimer_which_t which, struct itimerval* value) {
  return which == ITIMER_REAL ? exchange_alarm(NULL, value) : REAL(getitimer)(which, value);
}

EXPORTED unsigned alarm(unsigned seconds) {
  struct itimerval before;
  exchange_alarm(&(struct itimerval){{0, 0}, {seconds, 0}}, &before);
  return before.it_value.tv_sec + (before.it_value.tv_usec > 0 ? 1 : 0);
}
