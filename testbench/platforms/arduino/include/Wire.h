// Wire as a bus master, with the buffer, clock and return codes of the chosen core.
#pragma once

#include <Arduino.h>

#if defined(IS31SIM_CORE_AVR)
#define BUFFER_LENGTH 32
#define WIRE_HAS_TIMEOUT 1
#elif defined(IS31SIM_CORE_ESP32)
#define I2C_BUFFER_LENGTH 128
#define WIRE_HAS_BUFFER_SIZE 1
#elif defined(IS31SIM_CORE_RP2040)
#define WIRE_BUFFER_SIZE 256
#elif defined(IS31SIM_CORE_TEENSY4)
#define BUFFER_LENGTH 136
#endif
#define WIRE_HAS_END 1

class TwoWire : public Stream {
 public:
  constexpr TwoWire(uint8_t bus_number = 0) : bus_(bus_number) {}

  bool begin();
  bool begin(int own_address);
  bool begin(int sda, int scl, uint32_t hertz = 0);
  bool end();
  bool setPins(int /*sda*/, int /*scl*/) { return true; }
  bool setSDA(int /*pin*/) { return true; }
  bool setSCL(int /*pin*/) { return true; }

  bool setClock(uint32_t hertz);
  uint32_t getClock() const;
  size_t setBufferSize(size_t size);

  void setWireTimeout(uint32_t microseconds = 25000, bool reset = false);
  bool getWireTimeoutFlag() const { return timed_out_; }
  void clearWireTimeoutFlag() { timed_out_ = false; }
  void setTimeOut(uint16_t milliseconds) { setWireTimeout(milliseconds * 1000U); }
  uint16_t getTimeOut() const;

  void beginTransmission(int address);
  uint8_t endTransmission(bool stop = true);

  using Print::write;
  size_t write(uint8_t value) override;
  size_t write(const uint8_t* data, size_t size) override;
  size_t write(int value);
  size_t write(unsigned value);
  size_t write(long value);
  size_t write(unsigned long value);

  size_t requestFrom(int address, size_t size, bool stop = true);
  size_t requestFrom(int address, size_t size, uint32_t pointer, uint8_t pointer_size, bool stop);
  int available() override;
  int read() override;
  int peek() override;

  // No other master is on the bus, so these are never called.
  void onReceive(void (* /*handler*/)(int)) {}
  void onRequest(void (* /*handler*/)()) {}

 private:
  struct buffers;
  buffers& state();
  size_t capacity() const;
  bool can_transfer() const;
  int transfer(const struct is31sim_message* messages, size_t count, bool stop);

  uint8_t bus_;
  uint8_t avr_divider_ = 0;  // TWBR and TWSR belong to bus 0, so another has this
  bool begun_ = false;
  bool timed_out_ = false;
  uint32_t hertz_ = 100000;
  size_t chosen_capacity_ = 0;
  int64_t chosen_timeout_us_ = -1;
};

extern TwoWire Wire;
extern TwoWire Wire1;
extern TwoWire Wire2;
