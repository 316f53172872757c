/* What the files of the preloaded library share. None of it is exported. */
#pragma once

#include <errno.h>
#include <linux/i2c.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/time.h>
#include <sys/types.h>
#include <time.h>

#define EXPORTED __attribute__((visibility("default")))

/* Null unless the program has it. */
#define OPTIONAL __attribute__((weak, visibility("default")))
OPTIONAL int Py_IsInitialized(void);
OPTIONAL int PyGILState_Ensure(void);

/* The C library's own function of that name. */
#define REAL(function)                                      \
  (__extension__({                                          \
    static void* cached;                                    \
    (__typeof__(&(function)))find_real(&cached, #function); \
  }))
void* find_real(void** cache, const char* name);

/* Sets errno and returns -1. */
int fail_with(int error);

/* client.c: these return 0 or an errno, which is ENODEV once the board has gone. */
int board_transfer(int bus, struct i2c_msg* messages, size_t count);
int board_sleep(int64_t* nanoseconds); /* EINTR leaves in it the rest of the sleep */
void board_note_missed_bus(int bus);
void board_note_long_address(int bus, int64_t address);
void board_note_sockets(void);
int board_begin_timeout(int32_t kind, int64_t nanoseconds, int ticket); /* a connection, or -1 */
int64_t board_end_timeout(int connection); /* the nanoseconds that were left */
/* The lowest of the board's bus numbers that is above `bus`, or -1. */
int board_bus_after(int bus);
/* A variable of protocol.h as it was when the program began, whatever it has done to it since. */
const char* board_setting(const char* variable);

/* clocks.c: times are in nanoseconds. */
static const int64_t nanoseconds_a_second = 1000000000;
bool is_valid_time(const struct timespec* time);
int64_t nanoseconds_of(const struct timespec* time);
struct timespec timespec_of(int64_t nanoseconds);
struct timeval timeval_of(int64_t nanoseconds);
struct timespec timespec_from(struct timeval time);
int64_t clock_reading(clockid_t clock);
int64_t time_after(int64_t span); /* on the monotonic clock */
int64_t time_until(clockid_t clock, const struct timespec* deadline);
/* The calendar's or the monotonic one, which are decades apart. */
clockid_t clock_of(const struct timespec* deadline);

/* timeouts.c: between the first and the last of these, wait with the mask or the deadline. */
struct timeout_state {
  struct timespec deadline;
  int ticket;
  bool has_expired;
};
struct timeout {
  int connection;
  int64_t left;
  sigset_t callers_mask;
  sigset_t waiting_mask;
  struct timeout_state outer; /* of a wait that a signal's handler has interrupted */
};
void begin_timeout(struct timeout* timeout, int32_t kind, int64_t nanoseconds);
void set_real_deadline(struct timespec deadline);
const sigset_t* mask_for_wait(struct timeout* timeout, const sigset_t* given);
struct timespec* deadline_for_wait(void);
bool end_timeout(struct timeout* timeout); /* true if it expired */

/* last_words.c */
void flush_and_stop(void);

/* places.c: returns the size. */
size_t describe_places(char* places, size_t room);

/* paths.c: what is looked at in place of `path`. */
const char* stand_in(int base, const char* path);

/* device.c: an open bus. */
enum { i2c_dev_major = 89 };
struct bus_state {
  int bus;
  uint16_t address;
  bool checks_packets;
  int access; /* O_RDONLY, O_WRONLY or O_RDWR */
};
int open_bus(int bus, int flags);
bool is_bus(int descriptor, struct bus_state* state);
ssize_t read_bus(int descriptor, void* data, size_t size);
ssize_t write_bus(int descriptor, const void* data, size_t size);

/* smbus.c: returns 0 or an errno. */
struct i2c_smbus_ioctl_data;
int smbus_transfer(const struct bus_state* state, const struct i2c_smbus_ioctl_data* request);
