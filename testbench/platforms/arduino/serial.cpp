#include <Arduino.h>
#include <is31sim/sim.h>

#include <algorithm>
#include <chrono>

#include "testbench/platforms/arduino/cores.h"
#include "testbench/platforms/runtime/platform.h"

HardwareSerial Serial;
HardwareSerial Serial1;
HardwareSerial Serial2;

namespace {

using is31sim::picoseconds;

constexpr unsigned long usb_baud = 10'000'000;  // about what full-speed USB carries
constexpr size_t usb_buffer = 64;

struct transmitter {
  picoseconds empty_at{0};
};

picoseconds& serial_empty_at() { return is31sim::platforms::board_state<transmitter>().empty_at; }

void wait_for_serial(picoseconds until) {
  if (const picoseconds left = until - is31sim::platforms::now(); left.count() > 0) {
    is31sim_delay_ns(std::chrono::ceil<std::chrono::nanoseconds>(left).count());
  }
}

}  // namespace

void HardwareSerial::begin(unsigned long baud, uint32_t /*format*/, int /*rx*/, int /*tx*/) {
  baud_ = std::max(baud, 1UL);
}

int HardwareSerial::available() {
  is31sim::platforms::poll();
  return 0;
}

int HardwareSerial::read() { return peek(); }

int HardwareSerial::peek() {
  is31sim::platforms::poll();
  return -1;
}

size_t HardwareSerial::write(uint8_t value) {
  if (value != '\r') {
    putchar(value);
  }
  const bool is_usb = is31sim::arduino::this_core().uart_buffer == 0;
  const picoseconds byte_time =
      picoseconds{std::chrono::seconds{10}} / static_cast<int64_t>(is_usb ? usb_baud : baud_);
  serial_empty_at() = std::max(serial_empty_at(), is31sim::platforms::now()) + byte_time;
  wait_for_serial(serial_empty_at() - byte_time * availableForWrite());
  return 1;
}

int HardwareSerial::availableForWrite() {
  return static_cast<int>(std::max(is31sim::arduino::this_core().uart_buffer, usb_buffer));
}

void HardwareSerial::flush() {
  fflush(stdout);
  wait_for_serial(serial_empty_at());
}
