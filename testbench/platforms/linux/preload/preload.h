/* What the files of the preloaded library share. None of it is exported. */
#pragma once

#include <linux/i2c.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#define EXPORTED __attribute__((visibility("default")))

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
/* The lowest of the board's bus numbers that is above `bus`, or -1. */
int board_bus_after(int bus);
/* A variable of protocol.h as it was when the program began, whatever it has done to it since. */
const char* board_setting(const char* variable);

/* places.c: returns the size. */
size_t describe_places(char* places, size_t room);

/* device.c: an open bus. */
struct bus_state {
  int bus;
  uint16_t address;
  bool checks_packets;
};
int open_bus(int bus, int flags);
bool is_bus(int descriptor, struct bus_state* state);
ssize_t read_bus(int descriptor, void* data, size_t size);
ssize_t write_bus(int descriptor, const void* data, size_t size);

/* smbus.c: returns 0 or an errno. */
struct i2c_smbus_ioctl_data;
int smbus_transfer(const struct bus_state* state, const struct i2c_smbus_ioctl_data* request);
