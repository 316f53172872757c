#include <is31sim/driver_c.h>
#include <is31sim/sim.h>

enum { buffer_size = 32 };

static is31_status bus_write(void* context, uint8_t address, uint8_t reg, const uint8_t* data,
                             size_t size) {
  uint8_t bytes[buffer_size] = {reg};
  for (size_t at = 0; at < size; ++at) {
    bytes[at + 1] = data[at];
  }
  const is31sim_message message = {address, false, bytes, size + 1};
  return is31sim_transfer_on(*(int*)context, &message, 1, true) == IS31SIM_OK ? IS31_OK : IS31_NACK;
}

static is31_status bus_read(void* context, uint8_t address, uint8_t reg, uint8_t* data,
                            size_t size) {
  const is31sim_message messages[] = {{address, false, &reg, 1}, {address, true, data, size}};
  return is31sim_transfer_on(*(int*)context, messages, 2, true) == IS31SIM_OK ? IS31_OK : IS31_NACK;
}

static void bus_delay(void* context, uint16_t microseconds) {
  (void)context;
  is31sim_delay_us(microseconds);
}

static void note_status(is31sim_status status, void* context) {
  *(is31sim_status*)context = status;
}

int main(void) {
  static is31_chip keys;
  static is31_chip bar;
  static is31_panel panel;
  static is31_rgb picture[1];
  static const is31_pixel pixels[] = {{0, 0, 0, {1, 1}, {2, 1}, {3, 1}}};
  static const is31_panel_chip chips[] = {{&keys, 20000, 255, 1}};
  static int numbers[] = {0, 1};
  static const is31_bus first = {bus_write, bus_read, bus_delay, buffer_size, &numbers[0]};
  static const is31_bus second = {bus_write, bus_read, bus_delay, buffer_size, &numbers[1]};

  uint8_t channel = 0x08;
  const is31sim_message select = {0x70, false, &channel, 1};
  is31sim_status selected = IS31SIM_BUS_STUCK;
  is31sim_set_clock_on(1, 400000);
  is31sim_transfer_async_on(IS31SIM_DEFAULT_BUS, &select, 1, true, note_status, &selected);

  is31_init(&bar, IS31_3236A, &second, 0x3c, NULL);
  is31_init(&keys, IS31_3733, &first, 0x50, NULL);
  const bool lit = is31_begin(&bar, 255) == IS31_OK && is31_set_led(&bar, 36, 0, 128) &&
                   is31_flush(&bar) == IS31_OK && selected == IS31SIM_OK &&
                   is31_begin(&keys, 255) == IS31_OK && is31_set_led(&keys, 3, 5, 181) &&
                   is31_panel_init(&panel, chips, 1, pixels, picture, 1) == IS31_OK &&
                   is31_panel_limit_current(&panel, 500) == IS31_OK &&
                   is31_panel_set_xy(&panel, 0, 0, (is31_rgb){255, 0, 0}) &&
                   is31_panel_flush(&panel) == IS31_OK;
  is31sim_delay_ms(10);
  return lit ? 0 : 1;
}
