/* The simulated board from plain C: the way in for every platform.
 *
 * Calls go to the board of the running program, or to the is31sim::board that a test has alive.
 * Addresses are 7-bit. Time passes only inside these calls. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum is31sim_status {
  IS31SIM_OK = 0,
  IS31SIM_ADDRESS_NACK = 1,
  IS31SIM_DATA_NACK = 2,
  IS31SIM_BUS_STUCK = 3
} is31sim_status;

typedef struct is31sim_message {
  uint8_t address;
  bool is_read;
  uint8_t* data;
  size_t size;
} is31sim_message;

/* The calls that name no bus use the board's default one. */
void is31sim_set_clock(uint32_t hertz);

/* One transaction each; they return when it has ended. */
is31sim_status is31sim_write(uint8_t address, const uint8_t* data, size_t size);
is31sim_status is31sim_read(uint8_t address, uint8_t* data, size_t size);
is31sim_status is31sim_write_read(uint8_t address, const uint8_t* out, size_t out_size, uint8_t* in,
                                  size_t in_size);
/* Messages joined by repeated STARTs. With no `stop`, the next transfer joins on too. */
is31sim_status is31sim_transfer(const is31sim_message* messages, size_t count, bool stop);

/* Returns at once; `done` is called when the transaction ends, from inside a later call that lets
 * time pass. The messages are copied. Their data is not, as with DMA. */
typedef void (*is31sim_done)(is31sim_status status, void* context);
void is31sim_transfer_async(const is31sim_message* messages, size_t count, bool stop,
                            is31sim_done done, void* context);

/* The same on the bus with that number. Transfers on different buses overlap in time. A board with
 * one bus serves every number; on a number that a board with several lacks, nothing answers. */
enum { IS31SIM_DEFAULT_BUS = -1 };
void is31sim_set_clock_on(int bus, uint32_t hertz);
is31sim_status is31sim_transfer_on(int bus, const is31sim_message* messages, size_t count,
                                   bool stop);
void is31sim_transfer_async_on(int bus, const is31sim_message* messages, size_t count, bool stop,
                               is31sim_done done, void* context);

void is31sim_delay_ns(uint64_t nanoseconds);
void is31sim_delay_us(uint64_t microseconds);
void is31sim_delay_ms(uint32_t milliseconds);

/* Reading the time or a pin takes a little time itself, so that a polling loop gets somewhere. */
uint64_t is31sim_now_ns(void);

/* `pin` is a name or number from the board's `gpio` tables ("4", "PB5"), or a chip's own pin
 * ("u1.SDB"). A pin that is wired to nothing reads what was last written, at first 1. */
void is31sim_pin_write(const char* pin, bool level);
bool is31sim_pin_read(const char* pin);
bool is31sim_pin_is_wired(const char* pin);

/* Calls `changed` at each edge of the pin, as an interrupt would. NULL removes it. */
typedef void (*is31sim_edge)(bool level, void* context);
void is31sim_pin_watch(const char* pin, is31sim_edge changed, void* context);

#ifdef __cplusplus
}
#endif
