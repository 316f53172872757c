// The microcontrollers that can be simulated.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace is31sim::avr {

inline constexpr double usual_cpu_hz = 16e6;

struct arduino_board {
  std::string_view variant;  // empty if the Arduino core has no board for the processor
  std::string_view macro;
  std::string_view pins;  // a port's letter and a bit for each pin number
  int first_analog_pin = 0;
};

struct mcu {
  std::string_view name;  // avr-gcc's
  std::size_t flash_bytes, eeprom_bytes;
  unsigned ram_start, ram_end;
  std::string_view ports;
  bool has_usb;
  arduino_board arduino;

  std::size_t ram_bytes() const { return ram_end + 1 - ram_start; }
  // "PD2", from that, from QMK's "D2", or from Arduino's "2", "D13" or "A0". Throws
  // text::input_error.
  std::string port_pin(const std::string& spelling) const;
};

const std::vector<mcu>& all_mcus();
const mcu* find_mcu(std::string_view name);
const mcu& mcu_named(std::string_view name);  // throws text::input_error with no location
std::string mcu_names();                      // "atmega328p, ... or ..."

}  // namespace is31sim::avr
