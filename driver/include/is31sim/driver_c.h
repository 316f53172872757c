/* SPDX-License-Identifier: MIT
 * The driver for C99. Compile c/is31_driver.cpp with the firmware; it needs no C++ library.
 * Each call is the C++ call of the same name, and takes any part. One that the part lacks is
 * refused.
 *
 *   static is31_chip leds;
 *   is31_init(&leds, IS31_3733, &bus, 0x50, NULL);
 *   status = is31_begin(&leds, 255);
 *   is31_set_led(&leds, 3, 5, 181);
 *   status = is31_flush(&leds);
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define IS31_MUST_CHECK __attribute__((warn_unused_result))
#else
#define IS31_MUST_CHECK
#endif

#define IS31_3733 0x0001U
#define IS31_3733B 0x0002U
#define IS31_3737 0x0004U
#define IS31_3737B 0x0008U
#define IS31_3738 0x0010U
#define IS31_3235A 0x0020U
#define IS31_3736 0x0040U
#define IS31_3736B 0x0080U
#define IS31_3236 0x0100U
#define IS31_3236A 0x0200U
#define IS31_3731 0x0400U
#define IS31_3741 0x0800U
#define IS31_3741A 0x1000U
#define IS31_SNLED27351 0x2000U

/* Define these alike for every file. Naming only your own parts, joined with |, saves memory. */
#ifndef IS31_PARTS
#define IS31_PARTS 0xffffU
#endif
#ifndef IS31_PANEL_CHIPS
#define IS31_PANEL_CHIPS 4
#endif

typedef enum {
  IS31_OK,
  IS31_NACK,
  IS31_BUS_ERROR,
  IS31_INVALID_ARGUMENT,
  IS31_IN_PROGRESS
} is31_status;

/* As is31::bus. Buses, pins, tables and other memory must outlive what they are given to. */
typedef struct {
  is31_status (*write)(void* context, uint8_t address, uint8_t reg, const uint8_t* data,
                       size_t size);
  is31_status (*read)(void* context, uint8_t address, uint8_t reg, uint8_t* data, size_t size);
  void (*delay_us)(void* context, uint16_t microseconds);
  size_t buffer_size;
  void* context;
} is31_bus;

typedef struct {
  void (*set)(void* context, bool high);
  void* context;
} is31_pin;

/* Memory for the driver's objects, which cannot be moved once they are set up. */
#define IS31_OPAQUE(pointers, bytes)                       \
  union {                                                  \
    void* _pointer;                                        \
    uint32_t _word;                                        \
    uint8_t _memory[(pointers) * sizeof(void*) + (bytes)]; \
  }
#define IS31_REGISTER_BYTES                                             \
  (((IS31_PARTS) & (IS31_3741 | IS31_3741A)) != 0                 ? 824 \
   : ((IS31_PARTS) & ~(IS31_3235A | IS31_3236 | IS31_3236A)) != 0 ? 368 \
                                                                  : 112)

typedef IS31_OPAQUE(12, 16 + IS31_REGISTER_BYTES) is31_chip;
typedef IS31_OPAQUE(9, 4) is31_background;
typedef IS31_OPAQUE(6 + 4 * IS31_PANEL_CHIPS, 36 + 16 * IS31_PANEL_CHIPS) is31_panel;

/* Sends nothing. `sdb` may be NULL. With a part that IS31_PARTS lacks, every call is refused. */
#define is31_init(chip, part, bus, address, sdb) \
  is31_init_sized(chip, sizeof(is31_chip), part, bus, address, sdb)
void is31_init_sized(is31_chip* chip, size_t size, unsigned part, const is31_bus* bus,
                     uint8_t address, const is31_pin* sdb);

/* An SNLED27351 takes the global current for each row's, and a part with none ignores it. */
IS31_MUST_CHECK is31_status is31_begin(is31_chip* chip, uint8_t global_current);
void is31_take_over(is31_chip* chip, uint8_t global_current);
IS31_MUST_CHECK is31_status is31_flush(is31_chip* chip);
IS31_MUST_CHECK is31_status is31_restore(is31_chip* chip);
IS31_MUST_CHECK is31_status is31_sleep(is31_chip* chip);
IS31_MUST_CHECK is31_status is31_wake(is31_chip* chip);
IS31_MUST_CHECK is31_status is31_power_down(is31_chip* chip);
IS31_MUST_CHECK is31_status is31_power_up(is31_chip* chip);
IS31_MUST_CHECK is31_status is31_set_global_current(is31_chip* chip, uint8_t value);
/* One of the frequencies that the part's datasheet names, such as 26700. */
IS31_MUST_CHECK is31_status is31_set_pwm_frequency(is31_chip* chip, uint16_t hertz);

/* On a part with no matrix, `sw` is the output and `cs` is 0. */
bool is31_set_led(is31_chip* chip, uint8_t sw, uint8_t cs, uint8_t pwm);
uint8_t is31_led(is31_chip* chip, uint8_t sw, uint8_t cs);
void is31_fill(is31_chip* chip, uint8_t pwm);
/* On a 3741, off is a scale of 0 and on is 255. */
bool is31_switch_led(is31_chip* chip, uint8_t sw, uint8_t cs, bool on);
uint8_t is31_gamma_correct(uint8_t brightness);

typedef struct {
  uint32_t rise_ms, hold_ms, fall_ms, off_ms;
  uint16_t loops; /* 0 is endless */
  bool ends_lit;
} is31_breath;

/* Engines count from 1; 0 gives the LED back to its PWM value. */
bool is31_set_engine(is31_chip* chip, uint8_t sw, uint8_t cs, uint8_t engine);
IS31_MUST_CHECK is31_status is31_start_breathing(is31_chip* chip, const is31_breath* programs,
                                                 uint8_t count);
IS31_MUST_CHECK is31_status is31_stop_breathing(is31_chip* chip);

/* Calls `found` for each LED that is open or shorted. */
typedef void (*is31_fault_handler)(void* context, uint8_t sw, uint8_t cs, bool is_shorted);
IS31_MUST_CHECK is31_status is31_detect_faults(is31_chip* chip, is31_fault_handler found,
                                               void* context);

/* Give the slaves their role, and have it succeed, before the master. */
typedef enum { IS31_SYNC_NONE, IS31_SYNC_MASTER, IS31_SYNC_SLAVE } is31_sync_role;
IS31_MUST_CHECK is31_status is31_set_sync(is31_chip* chip, is31_sync_role role);

/* Calls that never block. */

/* Begins a write of `size` bytes; or, for a read, writes bytes[0] and reads into the rest. Returns
 * IS31_IN_PROGRESS if is31_finished() will be called. It is given the bus's context. */
typedef is31_status (*is31_starter)(void* context, uint8_t address, bool is_read, uint8_t* bytes,
                                    uint8_t size);

/* With no `start`, each poll makes one blocking transfer of at most `slice_bytes`. */
void is31_background_init(is31_background* background, const is31_bus* bus, uint8_t slice_bytes,
                          is31_starter start);
void is31_poll(is31_background* background, uint32_t now_ms);
void is31_finished(is31_background* background, is31_status result);
bool is31_is_idle(is31_background* background);

/* In place of is31_init(), and only once. With a queue under 96 bytes, every call is refused. */
#define is31_init_queued(chip, part, background, address, sdb, queue, queue_bytes)       \
  is31_init_queued_sized(chip, sizeof(is31_chip), part, background, address, sdb, queue, \
                         queue_bytes)
void is31_init_queued_sized(is31_chip* chip, size_t size, unsigned part,
                            is31_background* background, uint8_t address, const is31_pin* sdb,
                            uint8_t* queue, uint16_t queue_bytes);

/* Pixels. */

typedef struct {
  uint8_t red, green, blue;
} is31_rgb;

typedef struct {
  uint8_t x, y, chip;
  uint8_t red[2], green[2], blue[2];
} is31_pixel;

typedef struct {
  is31_chip* chip;
  uint32_t rext_ohms;     /* the rest is for the current limit */
  uint8_t global_current; /* the highest that the firmware sets; 0 counts as 255 */
  uint16_t other_leds;
} is31_panel_chip;

/* `picture` is the panel's memory, with a colour for each pixel. The _P form takes a table in an
 * AVR's PROGMEM, and is the same elsewhere. If it is refused, the panel must not be used. */
#define is31_panel_init(panel, chips, chip_count, table, picture, pixel_count)               \
  is31_panel_init_sized(panel, sizeof(is31_panel), chips, chip_count, table, false, picture, \
                        pixel_count)
#define is31_panel_init_P(panel, chips, chip_count, table, picture, pixel_count)            \
  is31_panel_init_sized(panel, sizeof(is31_panel), chips, chip_count, table, true, picture, \
                        pixel_count)
IS31_MUST_CHECK is31_status is31_panel_init_sized(is31_panel* panel, size_t size,
                                                  const is31_panel_chip* chips, uint8_t chip_count,
                                                  const is31_pixel* table, bool is_in_flash,
                                                  is31_rgb* picture, uint16_t pixel_count);

bool is31_panel_set_pixel(is31_panel* panel, uint16_t index, is31_rgb colour);
bool is31_panel_set_xy(is31_panel* panel, int x, int y, is31_rgb colour);
void is31_panel_fill(is31_panel* panel, is31_rgb colour);
void is31_panel_draw(is31_panel* panel, const is31_rgb* colours);
void is31_panel_draw_image(is31_panel* panel, const is31_rgb* image, uint16_t columns,
                           uint16_t rows);
void is31_panel_set_brightness(is31_panel* panel, uint8_t value);
void is31_panel_set_pixels_per_flush(is31_panel* panel, uint8_t count);
IS31_MUST_CHECK is31_status is31_panel_limit_current(is31_panel* panel, uint16_t budget_ma);
IS31_MUST_CHECK is31_status is31_panel_flush(is31_panel* panel);

#ifdef __cplusplus
}
#endif
