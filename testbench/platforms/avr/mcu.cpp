#include "testbench/platforms/avr/mcu.h"

#include <fmt/format.h>

#include <charconv>
#include <cstdint>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::avr {
namespace {

constexpr arduino_board uno{"standard", "AVR_UNO", "D0D1D2D3D4D5D6D7B0B1B2B3B4B5C0C1C2C3C4C5", 14};
constexpr arduino_board leonardo{"leonardo", "AVR_LEONARDO",
                                 "D2D3D1D0D4C6D7E6B4B5B6B7D6C7B3B1B2B0F7F6F5F4F1F0", 18};
constexpr arduino_board mega{"mega", "AVR_MEGA2560",
                             "E0E1E4E5G5E3H3H4H5H6B4B5B6B7J1J0H1H0D3D2D1D0A0A1A2A3A4A5A6A7"
                             "C7C6C5C4C3C2C1C0D7G2G1G0L7L6L5L4L3L2L1L0B3B2B1B0"
                             "F0F1F2F3F4F5F6F7K0K1K2K3K4K5K6K7",
                             54};

std::vector<std::string_view> names() {
  std::vector<std::string_view> all;
  for (const mcu& each : all_mcus()) {
    all.push_back(each.name);
  }
  return all;
}

}  // namespace

const std::vector<mcu>& all_mcus() {
  static const std::vector<mcu> all{
      {"atmega328p", 32768, 1024, 0x100, 0x08ff, "BCD", false, uno},
      {"atmega32u4", 32768, 1024, 0x100, 0x0aff, "BCDEF", true, leonardo},
      {"atmega2560", 262144, 4096, 0x200, 0x21ff, "ABCDEFGHJKL", false, mega},
      {"at90usb1286", 131072, 4096, 0x100, 0x20ff, "ABCDEF", true, {}}};
  return all;
}

const mcu* find_mcu(std::string_view name) {
  for (const mcu& each : all_mcus()) {
    // The ATmega328 differs only in its signature and its sleep.
    if (text::equal_ignoring_case(name, each.name) ||
        text::equal_ignoring_case(std::string(name) + "p", each.name)) {
      return &each;
    }
  }
  return nullptr;
}

const mcu& mcu_named(std::string_view name) {
  const mcu* found = find_mcu(name);
  if (found == nullptr) {
    throw text::input_error(
        fmt::format("{} is not simulated; use {}", text::quote(name), mcu_names()));
  }
  return *found;
}

std::string mcu_names() { return text::list_of(names()); }

std::string mcu::port_pin(const std::string& spelling) const {
  const std::string word = text::upper_case(spelling);
  const bool is_analog = text::starts_with(word, "A") && !arduino.pins.empty();
  const std::string bare = word.substr(text::starts_with(word, "P") ? 1 : 0);
  if (!is_analog && bare.size() == 2 && ports.find(bare[0]) != std::string_view::npos &&
      bare[1] >= '0' && bare[1] <= '7') {
    return "P" + bare;
  }
  const char* const end = word.data() + word.size();
  const char* const digits = word.data() + (is_analog || text::starts_with(word, "D") ? 1 : 0);
  std::uint8_t number = 0;
  const auto parsed = std::from_chars(digits, end, number);
  const std::size_t at = 2 * (number + (is_analog ? arduino.first_analog_pin : 0));
  if (parsed.ec == std::errc{} && parsed.ptr == end && at < arduino.pins.size()) {
    return "P" + std::string(arduino.pins.substr(at, 2));
  }
  throw text::input_error(fmt::format(
      "the board wires pin {}, which an {} lacks; name a port pin, such as \"PB2\"{}",
      text::quote(spelling), name, arduino.pins.empty() ? "" : ", or give Arduino's number"));
}

}  // namespace is31sim::avr
