#include <is31sim/sim.h>

static bool set(uint8_t reg, uint8_t value) {
  const uint8_t bytes[] = {reg, value};
  return is31sim_write(0x50, bytes, sizeof bytes) == IS31SIM_OK;
}

static bool select_page(uint8_t page) { return set(0xfe, 0xc5) && set(0xfd, page); }

int main(void) {
  const uint8_t status_register = 0xf1;
  uint8_t status = 0xff;
  is31sim_set_clock(400000);
  is31sim_pin_write("4", true);
  const bool sent = set(0x00, 0x01) && select_page(1) && set(0x00, 0xff) && select_page(3) &&
                    set(0x00, 0x01) && set(0x01, 0xff) &&
                    is31sim_write_read(0x50, &status_register, 1, &status, 1) == IS31SIM_OK;
  is31sim_delay_ms(10);
  return sent && status == 0 && is31sim_pin_read("PB2") && is31sim_now_ns() > 10000000 ? 0 : 1;
}
