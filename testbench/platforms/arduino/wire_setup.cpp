// Wire's mode, pins and clock.
#include <Wire.h>
#include <avr/io.h>
#include <fmt/format.h>

#include <algorithm>

#include "testbench/platforms/arduino/cores.h"
#include "testbench/platforms/runtime/platform.h"

using is31sim::arduino::core_id;
using is31sim::arduino::core_is;
using is31sim::arduino::this_core;
using is31sim::arduino::wire_name;

volatile uint8_t is31sim_avr_twbr = 0;
volatile uint8_t is31sim_avr_twsr = 0;

namespace {

constexpr uint32_t standard_mode_hz = 100'000, fast_mode_hz = 400'000,
                   fast_mode_plus_hz = 1'000'000;

// An AVR's TWBR and a SAMD's BAUD, with its core's allowance for the rise time, follow one formula.
// Both cores let the eight bits wrap.
uint8_t divider_for(uint32_t hertz) { return (is31sim_arduino_cpu_hertz / hertz - 16) / 2; }
uint32_t divided_clock(int divider) { return is31sim_arduino_cpu_hertz / (16 + 2 * divider); }

uint32_t teensy_clock(uint32_t wanted) {
  if (wanted < fast_mode_hz) {
    return standard_mode_hz;
  }
  return wanted < fast_mode_plus_hz ? fast_mode_hz : fast_mode_plus_hz;
}

// The others can be started again, in either mode.
bool first_begin_counts() { return core_is(core_id::esp32) || core_is(core_id::rp2040); }

}  // namespace

bool TwoWire::begin() {
  if (is_slave_ && first_begin_counts()) {
    return false;
  }
  if (core_is(core_id::esp32) && bus_ != 0 && !begun_ && pins_[0] < 0) {
    is31sim::platforms::remark(fmt::format(
        "{}.begin() was given no pins, and on most ESP32 boards it then fails.", wire_name(bus_)));
  }
  if (this_core().begin_resets_clock || (core_is(core_id::esp32) && !begun_)) {
    if (bus_ == 0) {
      is31sim_avr_twsr = 0;
    }
    setClock(standard_mode_hz);
  }
  begun_ = true;
  return true;
}

// Only an AVR is then a master too. A Teensy's master is a unit of its own, and stays as it was.
bool TwoWire::begin(int /*own_address*/) {
  if (core_is(core_id::avr)) {
    return begin();
  }
  if (begun_ && first_begin_counts()) {
    return false;
  }
  is_slave_ = true;
  begun_ = begun_ && core_is(core_id::teensy4);
  return true;
}

bool TwoWire::begin(int sda, int scl, uint32_t hertz) {
  if (core_is(core_id::samd)) {
    return begin(sda);  // there the two are an address and a flag
  }
  if (begun_) {
    return begin();
  }
  setPins(sda, scl);
  const bool started = begin();
  if (hertz != 0) {
    setClock(hertz);
  }
  return started;
}

bool TwoWire::end() {
  begun_ = is_slave_ = false;
  return true;
}

bool TwoWire::setPins(int sda, int scl) {
  if (begun_ && core_is(core_id::esp32)) {
    is31sim::platforms::remark(
        fmt::format("{0}.setPins() came after {0}.begin(), and did nothing.", wire_name(bus_)));
    return false;
  }
  pins_[0] = sda;
  pins_[1] = scl;
  return true;
}

// An RP2040's pins repeat in fours: SDA and SCL of one controller, then of the other.
bool TwoWire::choose_pin(int line, int pin, bool wires_swapped) {
  constexpr int pin_count = 30;
  const int controller = bus_ % 2 ^ (wires_swapped ? 1 : 0);
  const int usual = (controller == 0 ? 4 : wires_swapped ? 2 : 26) + line;
  if (core_is(core_id::rp2040) && pin != (pins_[line] < 0 ? usual : pins_[line])) {
    const std::string call =
        fmt::format("{}.set{}({})", wire_name(bus_), line == 0 ? "SDA" : "SCL", pin);
    if (begun_ || is_slave_) {
      is31sim::platforms::fail_program(call + " comes after begin(), so the core panics");
    }
    if (const int first = 2 * controller + line; pin < 0 || pin >= pin_count || pin % 4 != first) {
      // The same call is right on another board, and nothing in a sketch says which is meant.
      const bool suits_other_controller = pin >= 0 && pin < pin_count && pin % 4 == (first ^ 2);
      is31sim::platforms::fail_program(fmt::format(
          "{} makes the core panic; use pin {}, {}, {} and so on{}", call, first, first + 4,
          first + 8,
          suits_other_controller && !wires_swapped
              ? ". The platform rp2040 is a Pico: for a board whose Wire is I2C1, such as the "
                "Feather, add -D __WIRE0_DEVICE=i2c1"
              : ""));
    }
  }
  pins_[line] = pin;
  return true;
}

bool TwoWire::setClock(uint32_t hertz) {
  if (hertz == 0) {
    return false;
  }
  // These two start the master anew.
  if (is_slave_ && (core_is(core_id::samd) || core_is(core_id::teensy4))) {
    begun_ = true;
  }
  hertz_ = core_is(core_id::teensy4) ? teensy_clock(hertz) : hertz;
  if (core_is(core_id::avr) && bus_ == 0) {
    is31sim_avr_twbr = divider_for(hertz);
  }
  divider_ = divider_for(hertz);
  return true;
}

uint32_t TwoWire::getClock() const {
  switch (this_core().id) {
    case core_id::avr:
      return divided_clock(bus_ == 0 ? is31sim_avr_twbr << 2 * (is31sim_avr_twsr & 3) : divider_);
    case core_id::samd:
      return divided_clock(divider_for(hertz_));
    case core_id::esp32:
      return std::min(hertz_, fast_mode_plus_hz);
    default:
      return hertz_;
  }
}
