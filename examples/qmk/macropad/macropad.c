/* Three RGB keys on an IS31FL3733, with a driver of the keyboard's own. Key n is on CS n, and its
 * red, green and blue are on SW1, SW2 and SW3. */
#include "i2c_master.h"
#include "quantum.h"

enum { PAGE_SWITCHES = 0, PAGE_PWM = 1, PAGE_FUNCTION = 3, COLOURS = 3, TIMEOUT_MS = 100 };

static uint8_t levels[COLOURS][RGB_MATRIX_LED_COUNT];

static void send(uint8_t reg, const uint8_t* data, uint16_t length) {
  i2c_write_register(BACKLIGHT_ADDRESS << 1, reg, data, length, TIMEOUT_MS);
}

static void send_byte(uint8_t reg, uint8_t value) { send(reg, &value, 1); }

static void turn_to(uint8_t page) {
  send_byte(0xFE, 0xC5);
  send_byte(0xFD, page);
}

static void init(void) {
  i2c_init();
  gpio_set_pin_output(BACKLIGHT_SDB_PIN);
  gpio_write_pin_high(BACKLIGHT_SDB_PIN);
  turn_to(PAGE_SWITCHES);
  for (int colour = 0; colour < COLOURS; ++colour) {
    send_byte(2 * colour, (1 << RGB_MATRIX_LED_COUNT) - 1);
  }
  turn_to(PAGE_FUNCTION);
  send(0x00, (const uint8_t[]){0x01, BACKLIGHT_CURRENT}, 2);
  wait_ms(10);
}

static void set_color(int key, uint8_t red, uint8_t green, uint8_t blue) {
  levels[0][key] = red;
  levels[1][key] = green;
  levels[2][key] = blue;
}

static void set_color_all(uint8_t red, uint8_t green, uint8_t blue) {
  for (int key = 0; key < RGB_MATRIX_LED_COUNT; ++key) {
    set_color(key, red, green, blue);
  }
}

static void flush(void) {
  turn_to(PAGE_PWM);
  for (int colour = 0; colour < COLOURS; ++colour) {
    send(16 * colour, levels[colour], RGB_MATRIX_LED_COUNT);
  }
}

const rgb_matrix_driver_t rgb_matrix_driver = {init, set_color, set_color_all, flush};
