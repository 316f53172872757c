/* A wait with a timeout is the C library's own wait with none, which the board ends by a signal
 * when the simulated time is up. */
#include <pthread.h>
#include <signal.h>

#include "testbench/platforms/linux/preload/preload.h"
#include "testbench/platforms/linux/protocol.h"

static const struct timespec far_away = {INT32_MAX * (time_t)2, 0};

static _Thread_local struct timeout_state latest;

/* The C library takes a wait up again after a signal, and then finds its deadline in the past. */
static void on_signal(int number, siginfo_t* info, void* context) {
  (void)number;
  (void)context;
  if (info->si_code != SI_QUEUE) {
    flush_and_stop();
  } else if (info->si_value.sival_int == latest.ticket) {
    latest.deadline = (struct timespec){0, 0};
    latest.has_expired = true;
  }
}

__attribute__((constructor)) static void listen_to_board(void) {
  const struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_RESTART};
  sigaction(IS31SIM_SIGNAL, &action, NULL);
}

static void let_board_signal(int how, sigset_t* before) {
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, IS31SIM_SIGNAL);
  pthread_sigmask(how, &only, before);
}

void begin_timeout(struct timeout* timeout, int32_t kind, int64_t nanoseconds) {
  static _Thread_local int tickets;
  listen_to_board(); /* the program may have reset every handler */
  let_board_signal(SIG_BLOCK, &timeout->callers_mask);
  timeout->outer = latest;
  latest = (struct timeout_state){far_away, tickets = tickets % INT32_MAX + 1, false};
  timeout->connection = board_begin_timeout(kind, nanoseconds, latest.ticket);
  if (timeout->connection < 0) {
    raise(SIGKILL); /* the board has gone, as its whole command is about to */
  }
}

void set_real_deadline(struct timespec deadline) { latest.deadline = deadline; }

const sigset_t* mask_for_wait(struct timeout* timeout, const sigset_t* given) {
  timeout->waiting_mask = given != NULL ? *given : timeout->callers_mask;
  sigdelset(&timeout->waiting_mask, IS31SIM_SIGNAL);
  return &timeout->waiting_mask;
}

struct timespec* deadline_for_wait(void) {
  let_board_signal(SIG_UNBLOCK, NULL);
  return &latest.deadline;
}

bool end_timeout(struct timeout* timeout) {
  const int callers_errno = errno;
  const bool has_expired = latest.has_expired;
  timeout->left = board_end_timeout(timeout->connection);
  let_board_signal(SIG_UNBLOCK, NULL); /* for one that came too late */
  latest = timeout->outer;
  pthread_sigmask(SIG_SETMASK, &timeout->callers_mask, NULL);
  errno = callers_errno;
  return has_expired;
}
