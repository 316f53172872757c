// Serial ports print on standard output, as slowly as the real ones, and never receive.
#pragma once

#include <Stream.h>

#define SERIAL_8N1 0x06

class HardwareSerial : public Stream {
 public:
  void begin(unsigned long baud = 115200, uint32_t format = SERIAL_8N1, int rx = -1, int tx = -1);
  void end() {}
  operator bool() const { return true; }

  int available() override;
  int read() override;
  int peek() override;

  using Print::write;
  size_t write(uint8_t value) override;
  size_t write(int value) { return write(static_cast<uint8_t>(value)); }
  size_t write(unsigned value) { return write(static_cast<uint8_t>(value)); }
  size_t write(long value) { return write(static_cast<uint8_t>(value)); }
  size_t write(unsigned long value) { return write(static_cast<uint8_t>(value)); }
  int availableForWrite() override;
  void flush() override;

 private:
  unsigned long baud_ = 115200;
};

extern HardwareSerial Serial;
extern HardwareSerial Serial1;
extern HardwareSerial Serial2;
#define SerialUSB Serial
