#include "models/chips/is31fl373x/breath_registers.h"

#include <algorithm>

namespace is31sim::model {
namespace {

constexpr std::int64_t shortest_phase_ticks = 128;
constexpr unsigned highest_hold_code = 8;
constexpr unsigned highest_off_code = 10;

unsigned pause_code(std::uint8_t value) { return value >> 1U & 0x0fU; }
unsigned end_code(std::uint8_t value) { return value >> 6U; }

std::int64_t ramp_ticks(std::uint8_t value) { return shortest_phase_ticks << (value >> 5U); }

std::int64_t pause_ticks(std::uint8_t value, unsigned highest_code) {
  const unsigned code = std::min(pause_code(value), highest_code);
  return code == 0 ? 0 : shortest_phase_ticks << (code - 1);
}

}  // namespace

breath_program decode_breath_program(const std::uint8_t* registers) {
  breath_program program;
  program.phase_ticks = {ramp_ticks(registers[0]), pause_ticks(registers[0], highest_hold_code),
                         ramp_ticks(registers[1]), pause_ticks(registers[1], highest_off_code)};
  program.ends_lit = end_code(registers[2]) == 1;
  program.first_phase = registers[2] >> 4U & 3U;
  program.loops = (registers[2] & 0x0fU) << 8U | registers[3];
  return program;
}

reserved_code reserved_breath_code(int offset, std::uint8_t value) {
  if (offset == 0 && pause_code(value) > highest_hold_code) {
    return reserved_code::hold_time;
  }
  if (offset == 1 && pause_code(value) > highest_off_code) {
    return reserved_code::off_time;
  }
  return offset == 2 && end_code(value) > 1 ? reserved_code::loop_end : reserved_code::none;
}

}  // namespace is31sim::model
