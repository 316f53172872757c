/* Fills an IS31FL3733's matrix a row at a time. It knows nothing of the simulator. */
#include <string.h>

#include "hal.h"

enum { address = 0x50, rows = 12, columns = 16, row_ms = 20 };
enum { switch_page = 0, pwm_page = 1, function_page = 3 };

static bool write_register(uint8_t reg, uint8_t value) {
  const uint8_t bytes[] = {reg, value};
  return hal_i2c_write(address, bytes, sizeof bytes);
}

static bool select_page(uint8_t page) {
  return write_register(0xfe, 0xc5) && write_register(0xfd, page);
}

static bool fill(uint8_t first, uint8_t value, size_t count) {
  uint8_t bytes[1 + 24] = {first};
  memset(bytes + 1, value, count);
  return hal_i2c_write(address, bytes, 1 + count);
}

static bool start_chip(void) {
  uint8_t ignored = 0;
  hal_set_shutdown_pin(true);
  hal_delay_ms(1);
  return select_page(function_page) && hal_i2c_read(address, 0x11, &ignored, 1) && /* reset */
         select_page(switch_page) && fill(0x00, 0xff, 24) &&                       /* all on */
         select_page(function_page) && fill(0x0f, 0x07, 2) &&                      /* de-ghost */
         write_register(0x01, 0x80) && write_register(0x00, 0x01) && select_page(pwm_page);
}

int main(void) {
  hal_init();
  if (!start_chip()) {
    return 1;
  }
  for (int row = 0; row < rows; ++row) {
    const uint32_t began = hal_millis();
    if (!fill((uint8_t)(row * columns), (uint8_t)(20 * (row + 1)), columns)) {
      return 1;
    }
    while (hal_millis() - began < row_ms) {
    }
  }
  return 0;
}
