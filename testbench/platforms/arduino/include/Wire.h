// Wire as a bus master, with the buffer, clock and return codes of the chosen core.
#pragma once

#include <Arduino.h>

#if defined(IS31SIM_CORE_AVR)
#define BUFFER_LENGTH 32
#elif defined(IS31SIM_CORE_ESP32)
#define I2C_BUFFER_LENGTH 128
#define WIRE_HAS_BUFFER_SIZE 1
#elif defined(IS31SIM_CORE_RP2040)
#define WIRE_BUFFER_SIZE 256
#define WIRE_HAS_BUFFER_SIZE 1
#elif defined(IS31SIM_CORE_TEENSY4)
#define BUFFER_LENGTH 136
#endif
#define WIRE_HAS_END 1

// On some RP2040 boards, such as the Feather, Wire is the second controller.
#ifdef __WIRE0_DEVICE
#define IS31SIM_WIRE_QUOTE(name) #name
#define IS31SIM_WIRE_NAME_OF(macro) IS31SIM_WIRE_QUOTE(macro)
#define IS31SIM_WIRES_SWAPPED (strcmp(IS31SIM_WIRE_NAME_OF(__WIRE0_DEVICE), "i2c1") == 0)
#else
#define IS31SIM_WIRES_SWAPPED false
#endif

class TwoWire : public Stream {
 public:
  constexpr TwoWire(uint8_t bus_number = 0) : bus_(bus_number) {}

  bool begin();
  bool begin(int own_address);
  bool begin(int sda, int scl, uint32_t hertz = 0);
  bool begin(uint8_t own_address, int /*sda*/, int /*scl*/, uint32_t /*hertz*/) {
    return begin(own_address);
  }
  bool end();
  bool setPins(int sda, int scl);
  bool setSDA(int pin) { return choose_pin(0, pin, IS31SIM_WIRES_SWAPPED); }
  bool setSCL(int pin) { return choose_pin(1, pin, IS31SIM_WIRES_SWAPPED); }

  bool setClock(uint32_t hertz);
  uint32_t getClock() const;
  size_t setBufferSize(size_t size);

  void setWireTimeout(uint32_t microseconds = 25000, bool reset = false);
  bool getWireTimeoutFlag() const { return timed_out_; }
  void clearWireTimeoutFlag() { timed_out_ = false; }
  void setTimeOut(uint16_t milliseconds) { setWireTimeout(milliseconds * 1000U); }
  uint16_t getTimeOut() const;
#ifdef IS31SIM_CORE_RP2040
  void setTimeout(uint32_t milliseconds = 25, bool /*reset*/ = false) {
    Stream::setTimeout(milliseconds);
    timed_out_ = false;
  }
  bool getTimeoutFlag() const { return timed_out_; }
  void clearTimeoutFlag() { timed_out_ = false; }
#endif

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
  bool choose_pin(int line, int pin, bool wires_swapped);
  bool can_transfer() const;
  int transfer(const struct is31sim_message* messages, size_t count, bool stop);

  uint8_t bus_;
  uint8_t divider_ = 0;  // TWBR and TWSR belong to bus 0, so another has this
  bool begun_ = false;   // as a master
  bool is_slave_ = false;
  bool timed_out_ = false;
  bool resets_on_timeout_ = false;
  int pins_[2] = {-1, -1};  // SDA and SCL, where the sketch has chosen them
  uint32_t hertz_ = 100000;
  size_t chosen_capacity_ = 0;
  int64_t chosen_timeout_us_ = -1;
};

extern TwoWire Wire;
extern TwoWire Wire1;
extern TwoWire Wire2;
