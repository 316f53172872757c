/* Between `is31sim qmk` and the library that it compiles from a keyboard. */
#pragma once

#include <stdint.h>

/* As wide as need be, so that a value which the driver's own row would cut short shows. */
struct is31sim_qmk_row {
  const char* file; /* null for a row that the table leaves out */
  int line;
  const char* unknown_name; /* of an LED that the driver's header lacks */
  long driver;
  union {
    long r, v;
  };
  long g, b;
};

struct is31sim_qmk_host {
  void* self;
  /* Each returns one of QMK's I2C statuses. */
  int (*transmit)(void* self, int address, const uint8_t* data, int length, int timeout_ms);
  int (*wait_us)(void* self, long microseconds);
  int (*write_pin)(void* self, const char* pin, int level);
};

struct is31sim_qmk_keyboard {
  const struct is31sim_qmk_row* rows;
  int row_count;
  int led_count;
  const long* led_values; /* for each LED of the part, its value in the table; -1 for none */
  const int* addresses;
  int chip_count;
  int sets_pwm_frequency;
  const char* sdb_pin;
  int max_brightness;
  const uint8_t* curve;
  int split[2]; /* the LEDs of each half; 0 unless it has halves */
  int maps_own_indices;
  const char* eeprom;
  int eeprom_address;

  /* g_led_config, if that is in C: a row, a column and an LED for each key; x and y; flags. */
  const double *keys, *points, *flags;
  int key_count, point_count, flag_count;

  /* `rows` has the row to use for each LED. */
  void (*start)(const struct is31sim_qmk_host* host, const int* rows);
  void (*set)(int led, uint8_t red, uint8_t green, uint8_t blue);
  void (*flush)(void);
};
