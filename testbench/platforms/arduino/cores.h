// Where the Arduino cores differ, as their own sources have it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace is31sim::arduino {

enum class core_id { avr, esp32, samd, rp2040, teensy4 };

struct core {
  core_id id;
  std::string_view name;
  std::size_t wire_buffer;
  // What endTransmission returns.
  std::uint8_t address_nack, data_nack, probe_nack, bus_stuck;
  std::uint32_t wire_timeout_us;  // 0 waits for ever
  bool begin_resets_clock;
  std::size_t uart_buffer;  // 0 where Serial is USB, which ignores the baud rate
};

inline constexpr core cores[] = {
    {core_id::avr, "avr", 32, 2, 3, 2, 5, 0, true, 64},
    {core_id::esp32, "esp32", 128, 4, 4, 2, 5, 50'000, false, 128},
    {core_id::samd, "samd", 256, 2, 3, 2, 2, 1, true, 0},
    {core_id::rp2040, "rp2040", 256, 4, 4, 2, 5, 1'000'000, false, 0},
    {core_id::teensy4, "teensy4", 136, 2, 2, 2, 4, 16'000, true, 0},
};

// The one that the firmware was compiled for.
const core& this_core();
inline bool core_is(core_id id) { return this_core().id == id; }

inline std::string wire_name(int bus) { return bus == 0 ? "Wire" : "Wire" + std::to_string(bus); }

// False after noInterrupts(), and in a handler until it calls interrupts().
bool interrupts_are_on();

}  // namespace is31sim::arduino
