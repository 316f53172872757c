/* Waits for descriptors and signals, whose timeouts are in simulated time. */
#include <poll.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/socket.h>

#include "testbench/platforms/linux/preload/preload.h"
#include "testbench/platforms/linux/protocol.h"

static const struct timespec no_time = {0, 0};

static bool takes_time(const struct timespec* span) {
  return is_valid_time(span) && nanoseconds_of(span) > 0;
}

static int end_wait(struct timeout* timeout, int result) {
  return end_timeout(timeout) && result < 0 && errno == EINTR ? 0 : result;
}

EXPORTED int ppoll(struct pollfd* descriptors, nfds_t count, const struct timespec* span,
                   const sigset_t* mask) {
  const int ready = REAL(ppoll)(descriptors, count, takes_time(span) ? &no_time : span, mask);
  if (ready != 0 || !takes_time(span)) {
    return ready;
  }
  struct timeout timeout;
  begin_timeout(&timeout, IS31SIM_TIMEOUT, nanoseconds_of(span));
  return end_wait(&timeout, REAL(ppoll)(descriptors, count, NULL, mask_for_wait(&timeout, mask)));
}

static struct timespec span_of_milliseconds(int milliseconds) {
  return timespec_of(milliseconds * INT64_C(1000000));
}

EXPORTED int poll(struct pollfd* descriptors, nfds_t count, int milliseconds) {
  const struct timespec span = span_of_milliseconds(milliseconds);
  return ppoll(descriptors, count, milliseconds < 0 ? NULL : &span, NULL);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): what _FORTIFY_SOURCE calls instead */
EXPORTED int __poll_chk(struct pollfd* descriptors, nfds_t count, int milliseconds, size_t room) {
  (void)room;
  return poll(descriptors, count, milliseconds);
}

EXPORTED int __ppoll_chk(struct pollfd* descriptors, nfds_t count, const struct timespec* span,
                         const sigset_t* mask, size_t room) {
  (void)room;
  return ppoll(descriptors, count, span, mask);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static int select_for(int count, fd_set* const sets[3], struct timespec* span,
                      const sigset_t* mask) {
  struct timeout timeout;
  begin_timeout(&timeout, IS31SIM_TIMEOUT, nanoseconds_of(span));
  const int found =
      REAL(pselect)(count, sets[0], sets[1], sets[2], NULL, mask_for_wait(&timeout, mask));
  const int ready = end_wait(&timeout, found);
  *span = timespec_of(timeout.left);
  /* This empties the sets, unless one has become ready since. */
  return ready == 0 ? REAL(pselect)(count, sets[0], sets[1], sets[2], &no_time, NULL) : ready;
}

EXPORTED int pselect(int count, fd_set* readable, fd_set* writable, fd_set* failed,
                     const struct timespec* span, const sigset_t* mask) {
  if (!takes_time(span)) {
    return REAL(pselect)(count, readable, writable, failed, span, mask);
  }
  struct timespec left = *span;
  return select_for(count, (fd_set* const[]){readable, writable, failed}, &left, mask);
}

EXPORTED int select(int count, fd_set* readable, fd_set* writable, fd_set* failed,
                    struct timeval* span) {
  struct timespec left = span != NULL ? timespec_from(*span) : no_time;
  if (!takes_time(&left)) {
    return REAL(select)(count, readable, writable, failed, span);
  }
  const int ready = select_for(count, (fd_set* const[]){readable, writable, failed}, &left, NULL);
  *span = timeval_of(nanoseconds_of(&left));
  return ready;
}

static int wait_for_events(int poller, struct epoll_event* events, int room,
                           const struct timespec* span, const sigset_t* mask) {
  const int ready = REAL(epoll_pwait)(poller, events, room, span == NULL ? -1 : 0, mask);
  if (ready != 0 || !takes_time(span)) {
    return ready;
  }
  struct timeout timeout;
  begin_timeout(&timeout, IS31SIM_TIMEOUT, nanoseconds_of(span));
  return end_wait(&timeout,
                  REAL(epoll_pwait)(poller, events, room, -1, mask_for_wait(&timeout, mask)));
}

EXPORTED int epoll_pwait2(int poller, struct epoll_event* events, int room,
                          const struct timespec* span, const sigset_t* mask) {
  return wait_for_events(poller, events, room, span, mask);
}

EXPORTED int epoll_pwait(int poller, struct epoll_event* events, int room, int milliseconds,
                         const sigset_t* mask) {
  const struct timespec span = span_of_milliseconds(milliseconds);
  return wait_for_events(poller, events, room, milliseconds < 0 ? NULL : &span, mask);
}

EXPORTED int epoll_wait(int poller, struct epoll_event* events, int room, int milliseconds) {
  return epoll_pwait(poller, events, room, milliseconds, NULL);
}

EXPORTED int sigtimedwait(const sigset_t* wanted, siginfo_t* info, const struct timespec* span) {
  if (!takes_time(span)) {
    return REAL(sigtimedwait)(wanted, info, span);
  }
  sigset_t awaited = *wanted;
  sigaddset(&awaited, IS31SIM_SIGNAL);
  struct timeout timeout;
  begin_timeout(&timeout, IS31SIM_TIMEOUT, nanoseconds_of(span));
  siginfo_t heard;
  const int number = REAL(sigtimedwait)(&awaited, &heard, NULL);
  if (number == IS31SIM_SIGNAL && heard.si_code != SI_QUEUE) {
    flush_and_stop();
  }
  end_timeout(&timeout);
  if (number > 0 && info != NULL) {
    *info = heard;
  }
  return number == IS31SIM_SIGNAL ? fail_with(EAGAIN) : number;
}

/* What is at the other end of a socket lives in real time. */
EXPORTED int connect(int socket, __CONST_SOCKADDR_ARG address, socklen_t size) {
  const int result = REAL(connect)(socket, address, size);
  if (result == 0 || errno == EINPROGRESS) {
    board_note_sockets();
  }
  return result;
}

EXPORTED int bind(int socket, __CONST_SOCKADDR_ARG address, socklen_t size) {
  board_note_sockets();
  return REAL(bind)(socket, address, size);
}
