/* Requests to the board, which lives in is31sim. */
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"
#include "testbench/platforms/linux/protocol.h"

void* find_real(void** cache, const char* name) {
  void* found = __atomic_load_n(cache, __ATOMIC_RELAXED);
  if (found == NULL) {
    found = dlsym(RTLD_NEXT, name);
    __atomic_store_n(cache, found, __ATOMIC_RELAXED);
  }
  return found;
}

int fail_with(int error) {
  errno = error;
  return -1;
}

static struct {
  const char* variable;
  char value[PATH_MAX];
} settings[] = {{IS31SIM_SOCKET_VARIABLE, ""},
                {IS31SIM_BUS_VARIABLE, ""},
                {IS31SIM_LIBRARY_VARIABLE, ""},
                {IS31SIM_CLOCKS_VARIABLE, ""}};
enum { setting_count = sizeof settings / sizeof settings[0] };

static void copy_settings(void) {
  for (size_t index = 0; index < setting_count; ++index) {
    const char* value = getenv(settings[index].variable);
    snprintf(settings[index].value, PATH_MAX, "%s", value != NULL ? value : "");
  }
}

/* Another library's constructor may need them before this one has run. */
__attribute__((constructor)) static void remember_settings(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, copy_settings);
}

const char* board_setting(const char* variable) {
  remember_settings();
  for (size_t index = 0; index < setting_count; ++index) {
    if (strcmp(settings[index].variable, variable) == 0) {
      return settings[index].value;
    }
  }
  return "";
}

int board_bus_after(int bus) {
  int lowest = -1;
  char* end = NULL;
  for (const char* rest = board_setting(IS31SIM_BUS_VARIABLE);; rest = end) {
    const int number = (int)strtol(rest, &end, 10);
    if (end == rest) {
      return lowest;
    }
    if (number > bus && (lowest < 0 || number < lowest)) {
      lowest = number;
    }
  }
}

static int connect_to_board(void) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  const char* name = board_setting(IS31SIM_SOCKET_VARIABLE);
  const size_t length = strnlen(name, sizeof address.sun_path - 1);
  memcpy(address.sun_path + 1, name, length);
  const socklen_t size = offsetof(struct sockaddr_un, sun_path) + 1 + length;
  const int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  while (connection >= 0 && REAL(connect)(connection, (struct sockaddr*)&address, size) != 0) {
    if (errno != EINTR) {
      close(connection);
      return -1;
    }
  }
  return connection;
}

static bool move_all(int connection, bool sending, void* data, size_t size) {
  for (size_t moved = 0; moved < size;) {
    char* rest = (char*)data + moved;
    const ssize_t step = sending ? send(connection, rest, size - moved, MSG_NOSIGNAL)
                                 : recv(connection, rest, size - moved, 0);
    if (step > 0) {
      moved += step;
    } else if (step == 0 || errno != EINTR) {
      return false;
    }
  }
  return true;
}

static bool send_places(int connection) {
  char places[IS31SIM_LONGEST_PLACES];
  uint32_t size = describe_places(places, sizeof places);
  return move_all(connection, true, &size, sizeof size) && move_all(connection, true, places, size);
}

static int finish_transfer(int connection, struct i2c_msg* messages, int64_t count) {
  bool alive = true;
  for (int64_t index = 0; alive && index < count; ++index) {
    const struct i2c_msg* message = &messages[index];
    struct is31sim_message_header header = {message->addr, message->flags & I2C_M_RD, message->len};
    alive = move_all(connection, true, &header, sizeof header) &&
            (header.is_read || move_all(connection, true, message->buf, message->len));
  }
  int32_t reply = IS31SIM_WHERE;
  while (alive && reply == IS31SIM_WHERE) {
    alive = move_all(connection, false, &reply, sizeof reply) &&
            (reply != IS31SIM_WHERE || send_places(connection));
  }
  for (int64_t index = 0; alive && reply == 0 && index < count; ++index) {
    if ((messages[index].flags & I2C_M_RD) != 0) {
      alive = move_all(connection, false, messages[index].buf, messages[index].len);
    }
  }
  return alive ? reply : ENODEV;
}

static int finish_sleep(int connection, int64_t* left, const sigset_t* callers_mask) {
  /* Like a sleep and unlike recv, ppoll is never restarted after a signal's handler. */
  sigset_t mask = *callers_mask;
  sigdelset(&mask, IS31SIM_SIGNAL);
  if (REAL(ppoll)(&(struct pollfd){connection, POLLIN, 0}, 1, NULL, &mask) < 0) {
    shutdown(connection, SHUT_WR);
  }
  if (!move_all(connection, false, left, sizeof *left)) {
    return ENODEV;
  }
  return *left > 0 ? EINTR : 0;
}

/* Returns the connection, or -1 once the board has gone. */
static int send_request(int32_t kind, int64_t amount, int bus, int ticket) {
  struct is31sim_request request = {kind, gettid(), amount, bus, ticket};
  const int connection = connect_to_board();
  if (connection >= 0 && !move_all(connection, true, &request, sizeof request)) {
    close(connection);
    return -1;
  }
  return connection;
}

static void end_request(int connection, int callers_errno) {
  if (connection >= 0) {
    close(connection);
  }
  errno = callers_errno;
}

int board_transfer(int bus, struct i2c_msg* messages, size_t count) {
  const int callers_errno = errno;
  const int connection = send_request(IS31SIM_TRANSFER, (int64_t)count, bus, 0);
  const int error = connection < 0 ? ENODEV : finish_transfer(connection, messages, (int64_t)count);
  end_request(connection, callers_errno);
  return error;
}

/* The board counts the thread as asleep from its request on. A signal that was handled between the
 * request and the wait would not end the sleep, so signals are blocked until the wait begins. */
int board_sleep(int64_t* nanoseconds) {
  const int callers_errno = errno;
  sigset_t all;
  sigset_t callers_mask;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &callers_mask);
  const int connection = send_request(IS31SIM_SLEEP, *nanoseconds, 0, 0);
  const int error = connection < 0 ? ENODEV : finish_sleep(connection, nanoseconds, &callers_mask);
  pthread_sigmask(SIG_SETMASK, &callers_mask, NULL);
  end_request(connection, callers_errno);
  return error;
}

void board_note_missed_bus(int bus) {
  const int callers_errno = errno;
  end_request(send_request(IS31SIM_MISSED_BUS, 0, bus, 0), callers_errno);
}

void board_note_long_address(int bus, int64_t address) {
  const int callers_errno = errno;
  end_request(send_request(IS31SIM_LONG_ADDRESS, address, bus, 0), callers_errno);
}

void board_note_sockets(void) {
  const int callers_errno = errno;
  end_request(send_request(IS31SIM_USES_SOCKETS, 0, 0, 0), callers_errno);
}

int board_begin_timeout(int32_t kind, int64_t nanoseconds, int ticket) {
  return send_request(kind, nanoseconds, 0, ticket);
}

int64_t board_end_timeout(int connection) {
  int64_t left = 0;
  shutdown(connection, SHUT_WR);
  move_all(connection, false, &left, sizeof left);
  close(connection);
  return left;
}
