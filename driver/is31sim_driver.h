// SPDX-License-Identifier: MIT
// The Arduino library's header: the driver, on Wire and the core's pins.
// Arduino puts only this folder on the include path, so the driver's headers name each other
// relative to themselves.
#pragma once

#include <Arduino.h>
#include <Wire.h>

#include "include/is31sim/driver.h"

namespace is31 {

// Most cores drop what does not fit without saying so, and each names the size differently.
#if defined(I2C_BUFFER_LENGTH)  // ESP32, ESP8266
constexpr size_t wire_buffer_size = I2C_BUFFER_LENGTH;
#elif defined(WIRE_BUFFER_SIZE)  // RP2040
constexpr size_t wire_buffer_size = WIRE_BUFFER_SIZE;
#elif defined(BUFFER_LENGTH)     // AVR, Teensy, STM32
constexpr size_t wire_buffer_size = BUFFER_LENGTH;
#elif defined(ARDUINO_ARCH_SAMD) || defined(ARDUINO_ARCH_RP2040) || defined(ARDUINO_ARCH_MBED)
constexpr size_t wire_buffer_size = 256;
#else
constexpr size_t wire_buffer_size = 32;
#endif

// The sketch calls Wire.begin() and Wire.setClock() itself.
class wire_bus final : public bus {
 public:
  explicit wire_bus(TwoWire& wire = Wire, size_t buffer_bytes = wire_buffer_size)
      : wire_(wire), buffer_bytes_(buffer_bytes) {}

  status write(uint8_t address, uint8_t reg, const uint8_t* data, size_t size) override {
    wire_.beginTransmission(address);
    wire_.write(reg);
    const bool fitted = size == 0 || wire_.write(data, size) == size;
    const uint8_t code = wire_.endTransmission();
    if (code == address_nack || code == data_nack) {
      return status::nack;
    }
    return code == 0 && fitted ? status::ok : status::bus_error;
  }

  // A STOP comes between the two halves, since some cores report no error without one.
  status read(uint8_t address, uint8_t reg, uint8_t* data, size_t size) override {
    const status pointed = write(address, reg, nullptr, 0);
    if (pointed != status::ok) {
      return pointed;
    }
    if (wire_.requestFrom(address, static_cast<uint8_t>(size)) != size) {
      return status::nack;
    }
    for (size_t i = 0; i < size; ++i) {
      data[i] = static_cast<uint8_t>(wire_.read());
    }
    return status::ok;
  }

  size_t buffer_size() const override { return buffer_bytes_; }

  // An AVR's delayMicroseconds() is right only up to 16383.
  void delay_us(uint16_t microseconds) override {
    delay(microseconds / 1000);
    delayMicroseconds(microseconds % 1000);
  }

 private:
  enum : uint8_t { address_nack = 2, data_nack = 3 };

  TwoWire& wire_;
  size_t buffer_bytes_;
};

class arduino_pin final : public output_pin {
 public:
  explicit arduino_pin(uint8_t number) : number_(number) {}

  // The level comes first too, or SDB would dip as the pin becomes an output.
  void set(bool high) override {
    digitalWrite(number_, high ? HIGH : LOW);
    pinMode(number_, OUTPUT);
    digitalWrite(number_, high ? HIGH : LOW);
  }

 private:
  uint8_t number_;
};

}  // namespace is31
