/* Between `is31sim exec` and the library that it preloads: one connection for each request, so a
 * program may fork, exec and close descriptors as it likes. */
#pragma once

#include <stdint.h>

/* The socket's name in the abstract namespace, the buses' numbers with spaces between them, the
 * library's own path, and that of the clocks. */
#define IS31SIM_SOCKET_VARIABLE "IS31SIM_EXEC_SOCKET"
#define IS31SIM_BUS_VARIABLE "IS31SIM_EXEC_BUS"
#define IS31SIM_LIBRARY_VARIABLE "IS31SIM_EXEC_LIBRARY"
#define IS31SIM_CLOCKS_VARIABLE "IS31SIM_EXEC_CLOCKS"

/* Queued to a thread with its ticket, this ends a timeout. Sent to a process, it ends the run. */
#define IS31SIM_SIGNAL (SIGRTMAX - 3)

/* In shared memory, in nanoseconds. A clock shows its origin plus `now`, or is real if that is 0.
 */
enum { IS31SIM_CLOCK_COUNT = 12 };
struct is31sim_clocks {
  int64_t now;
  int64_t origin[IS31SIM_CLOCK_COUNT];
};

/* Linux's own limits for i2c-dev. */
enum { IS31SIM_MOST_MESSAGES = 42, IS31SIM_LONGEST_MESSAGE = 8192 };

enum {
  /* Of `amount` messages, on `bus`. Each one's header follows, then for a write its data. */
  IS31SIM_TRANSFER,
  /* Of `amount` nanoseconds. The reply is an int64_t, those that are left: the program cuts a sleep
   * short by shutting its side of the connection. */
  IS31SIM_SLEEP,
  /* The program could not open `bus`. There is no reply. */
  IS31SIM_MISSED_BUS,
  /* I2C_SLAVE was given `amount`, which has over seven bits. There is no reply. */
  IS31SIM_LONG_ADDRESS,
  /* Like a sleep, for a thread that waits for something else. The signal comes before the reply. */
  IS31SIM_TIMEOUT,
  /* A timeout that the program ends by itself if another thread computes for that long. */
  IS31SIM_TIME_SLICE,
  /* The program may be waiting for the world outside. There is no reply. */
  IS31SIM_USES_SOCKETS,
};

struct is31sim_request {
  int32_t kind;
  int32_t thread;
  int64_t amount;
  int32_t bus;
  int32_t ticket;
};

struct is31sim_message_header {
  uint16_t address;
  uint16_t is_read;
  uint32_t size;
};

/* The reply to a transfer is an int32_t: an errno, or 0 followed by the data read. Before it may
 * come IS31SIM_WHERE, which the program answers with a uint32_t size and that many bytes of places.
 */
enum { IS31SIM_WHERE = -1, IS31SIM_LONGEST_PLACES = 8192 };

/* A place is one of these letters, a decimal number, a space, a text and a NUL. */
enum {
  IS31SIM_PLACE_LINE = 'L',    /* a line of a script */
  IS31SIM_PLACE_CODE = 'A',    /* an offset in an executable or a library */
  IS31SIM_PLACE_COMMAND = 'C', /* the command line */
};
