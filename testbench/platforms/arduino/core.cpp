// The choice of core, time, arithmetic, EEPROM and SPI.
#include <Arduino.h>
#include <EEPROM.h>
#include <SPI.h>
#include <fmt/format.h>
#include <is31sim/sim.h>

#include <algorithm>
#include <map>
#include <random>

#include "testbench/platforms/arduino/cores.h"
#include "testbench/platforms/runtime/platform.h"

namespace is31sim::arduino {

const core& this_core() {
  static const core& chosen = *std::find_if(std::begin(cores), std::end(cores), [](const core& it) {
    return it.name == is31sim_arduino_core;
  });
  return chosen;
}

}  // namespace is31sim::arduino

namespace {

// The generator of avr-libc, so that an AVR's sketch draws the same numbers here.
std::minstd_rand0& generator() { return is31sim::platforms::board_state<std::minstd_rand0>(); }

// The core counts turns of a four-cycle loop in 16 bits, less a few for the call itself.
unsigned avr_delay_us(uint16_t asked) {
  const unsigned turns_per_us = std::min<unsigned long>(is31sim_arduino_cpu_hertz / 4'000'000, 6);
  if (turns_per_us < 2 || asked <= 2) {
    return asked;
  }
  constexpr unsigned turns_for_call[] = {0, 0, 4, 5, 5, 7, 5};
  const unsigned saved = turns_for_call[turns_per_us];
  const unsigned turns = static_cast<uint16_t>(asked * turns_per_us - saved - 1) + 1;
  return (turns + saved) / turns_per_us;
}

}  // namespace

// Unlike the real ones, these do not wrap: `unsigned long` has 64 bits here, and a wrap at 32 would
// break the subtraction that is right on the real board.
unsigned long millis() { return is31sim_now_ns() / 1'000'000; }
unsigned long micros() { return is31sim_now_ns() / 1'000; }

void delay(unsigned long milliseconds) { is31sim_delay_ms(milliseconds); }

void delayMicroseconds(unsigned int microseconds) {
  const bool is_avr = is31sim::arduino::core_is(is31sim::arduino::core_id::avr);
  const unsigned waited = is_avr ? avr_delay_us(microseconds) : microseconds;
  if (waited != microseconds) {
    is31sim::platforms::remark(
        fmt::format("delayMicroseconds({}) wraps on an AVR, and waited only {} us; use delay().",
                    microseconds, waited));
  }
  is31sim_delay_us(waited);
}

__attribute__((weak)) void yield() { is31sim::platforms::poll(); }

long map(long value, long from_low, long from_high, long to_low, long to_high) {
  if (from_low == from_high) {
    return -1;  // what a division by zero gives on an AVR; the host would trap
  }
  return to_low + (value - from_low) * (to_high - to_low) / (from_high - from_low);
}

long random(long limit) { return limit == 0 ? 0 : static_cast<long>(generator()()) % limit; }

long random(long least, long limit) {
  return least >= limit ? least : least + random(limit - least);
}

void randomSeed(unsigned long seed) {
  if (seed != 0) {
    generator().seed(seed);
  }
}

EEPROMClass EEPROM;

uint8_t& EEPROMClass::operator[](int address) {
  struct written_cells : std::map<int, uint8_t> {};
  auto& cells = is31sim::platforms::board_state<written_cells>();
  return cells.try_emplace(address % length(), 0xff).first->second;
}

SPIClass SPI;

void SPIClass::transfer(const void* /*out*/, void* in, size_t size) {
  is31sim::platforms::remark("SPI is not simulated: its bytes went nowhere.");
  if (in != nullptr) {
    memset(in, 0xff, size);
  }
  is31sim::platforms::poll();
}

void SPIClass::transfer(void* data, size_t size) { transfer(data, data, size); }

uint8_t SPIClass::transfer(uint8_t value) { return transfer16(value); }

uint16_t SPIClass::transfer16(uint16_t value) {
  transfer(&value, sizeof value);
  return value;
}
