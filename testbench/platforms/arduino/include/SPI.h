// An SPI bus with nothing on it, for libraries that serve both buses.
#pragma once

#include <Arduino.h>

#define SPI_HAS_TRANSACTION 1
#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST
#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3

class SPISettings {
 public:
  SPISettings(uint32_t /*hertz*/ = 0, uint8_t /*order*/ = MSBFIRST, uint8_t /*mode*/ = SPI_MODE0) {}
};

class SPIClass {
 public:
  void begin(int /*sck*/ = -1, int /*miso*/ = -1, int /*mosi*/ = -1, int /*ss*/ = -1) {}
  void end() {}
  void beginTransaction(SPISettings /*settings*/) {}
  void endTransaction() {}
  void setBitOrder(uint8_t /*order*/) {}
  void setDataMode(uint8_t /*mode*/) {}
  void setClockDivider(uint32_t /*divider*/) {}

  // Every byte reads as FFh.
  uint8_t transfer(uint8_t value);
  uint16_t transfer16(uint16_t value);
  void transfer(void* data, size_t size);
  void transfer(const void* out, void* in, size_t size);
  void transferBytes(const void* out, void* in, size_t size) { transfer(out, in, size); }
};

extern SPIClass SPI;
