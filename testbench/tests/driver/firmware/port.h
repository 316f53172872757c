// A bus and a pin that cost next to nothing, so that a firmware's size is the driver's.
#pragma once

#include <is31sim/driver.h>

extern volatile uint8_t data_register;

class port_bus final : public is31::bus {
 public:
  is31::status write(uint8_t, uint8_t, const uint8_t* data, size_t) override {
    data_register = *data;
    return static_cast<is31::status>(data_register);
  }
  is31::status read(uint8_t, uint8_t, uint8_t* data, size_t) override {
    *data = data_register;
    return static_cast<is31::status>(data_register);
  }
  size_t buffer_size() const override { return data_register; }
  void delay_us(uint16_t) override { data_register = 0; }
};

class port_pin final : public is31::output_pin {
 public:
  void set(bool high) override { data_register = high; }
};
