/* Ends the source that `is31sim qmk` compiles, after the configuration, driver and table. */
#pragma once

#include <is31sim/qmk_settings.h>

/* The driver's header has declared this as its table, so that a bad row can be kept from it. */
static IS31SIM_DRIVER(led_t) is31sim_usable_rows[IS31SIM_LED_COUNT];
__typeof__(is31sim_table) is31sim_table = (__typeof__(is31sim_table))&is31sim_usable_rows;

static void is31sim_start(const struct is31sim_qmk_host* host, const int* rows) {
  is31sim_host = host;
  for (int led = 0; led < IS31SIM_LED_COUNT; ++led) {
    const struct is31sim_qmk_row* row = &is31sim_rows[rows[led]];
    is31sim_usable_rows[led].driver = row->driver;
#ifdef IS31SIM_ONE_COLOUR
    is31sim_usable_rows[led].v = row->v;
#else
    is31sim_usable_rows[led].r = row->r;
    is31sim_usable_rows[led].g = row->g;
    is31sim_usable_rows[led].b = row->b;
#endif
  }
  IS31SIM_DRIVER(init_drivers)();
}

static void is31sim_set(int led, uint8_t red, uint8_t green, uint8_t blue) {
#ifdef IS31SIM_ONE_COLOUR
  IS31SIM_DRIVER(set_value)(led, red);
#else
  IS31SIM_DRIVER(set_color)(led, red, green, blue);
#endif
}

const struct is31sim_qmk_keyboard is31sim_qmk_keyboard = {
    .rows = is31sim_rows,
    .row_count = ARRAY_SIZE(is31sim_rows),
    .led_count = IS31SIM_LED_COUNT,
    .led_values = is31sim_led_values,
    .addresses = is31sim_addresses,
    .chip_count = ARRAY_SIZE(is31sim_addresses),
#ifdef IS31SIM_SETS_PWM_FREQUENCY
    .sets_pwm_frequency = 1,
#endif
#ifdef IS31SIM_SDB_PIN
    .sdb_pin = STR(IS31SIM_SDB_PIN),
#endif
#ifdef IS31SIM_MAX_BRIGHTNESS
    .max_brightness = IS31SIM_MAX_BRIGHTNESS,
#else
    .max_brightness = UINT8_MAX,
#endif
    .curve = CIE1931_CURVE,
#ifdef IS31SIM_SPLIT
    .split = IS31SIM_SPLIT,
#endif
    .maps_own_indices = IS31SIM_MAPS_OWN_INDICES,

#if defined(EEPROM_I2C_CAT24C512) || defined(EEPROM_I2C_RM24C512C)
    .eeprom = "24C512",
#elif defined(EEPROM_I2C_24LC256)
    .eeprom = "24C256",
#elif defined(EEPROM_I2C_24LC128)
    .eeprom = "24C128",
#elif defined(EEPROM_I2C_24LC64)
    .eeprom = "24C64",
#elif defined(EEPROM_I2C_24LC32A)
    .eeprom = "24C32",
#endif
#ifdef EXTERNAL_EEPROM_I2C_BASE_ADDRESS
    .eeprom_address = (EXTERNAL_EEPROM_I2C_BASE_ADDRESS) >> 1,
#else
    .eeprom_address = 0x50,
#endif

    .keys = is31sim_keys,
    .points = is31sim_points,
    .flags = is31sim_flags,
    .key_count = ARRAY_SIZE(is31sim_keys) / 3,
    .point_count = ARRAY_SIZE(is31sim_points) / 2,
    .flag_count = ARRAY_SIZE(is31sim_flags),
    .start = is31sim_start,
    .set = is31sim_set,
    .flush = IS31SIM_DRIVER(flush),
};
