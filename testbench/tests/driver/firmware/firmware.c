/* Set-up, draw and flush in C, on a bus that costs next to nothing. */
#include <is31sim/driver_c.h>

static volatile uint8_t data_register;

static is31_status port_write(void* context, uint8_t address, uint8_t reg, const uint8_t* data,
                              size_t size) {
  (void)context, (void)address, (void)reg, (void)size;
  data_register = *data;
  return (is31_status)data_register;
}

static is31_status port_read(void* context, uint8_t address, uint8_t reg, uint8_t* data,
                             size_t size) {
  (void)context, (void)address, (void)reg, (void)size;
  *data = data_register;
  return (is31_status)data_register;
}

static void port_delay_us(void* context, uint16_t microseconds) {
  (void)context;
  data_register = (uint8_t)microseconds;
}

static const is31_bus bus = {port_write, port_read, port_delay_us, 32, NULL};
static is31_chip leds;

int main(void) {
  is31_init(&leds, IS31_3733, &bus, 0x50, NULL);
  data_register = is31_begin(&leds, 255);
  is31_set_led(&leds, data_register, data_register, data_register);
  return is31_flush(&leds);
}
