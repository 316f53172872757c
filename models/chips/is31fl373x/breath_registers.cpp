#include "models/chips/is31fl373x/breath_registers.h"

#include <algorithm>

namespace is31sim::model::is31fl373x {
namespace {

constexpr std::int64_t shortest_phase_ticks = 128;
constexpr unsigned highest_hold_code = 8;
constexpr unsigned highest_off_code = 10;

constexpr reserved_code reserved_hold_time{"T2", "code 8", "Use a T2 code from 0 to 8 in D4:1."};
constexpr reserved_code reserved_off_time{"T4", "code 10", "Use a T4 code from 0 to 10 in D4:1."};
constexpr reserved_code reserved_loop_end{"the loop end", "it as ending dark",
                                          "Use 0 (end dark) or 1 (end lit) in D7:6."};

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

const reserved_code* reserved_breath_code(int offset, std::uint8_t value) {
  if (offset == 0 && pause_code(value) > highest_hold_code) {
    return &reserved_hold_time;
  }
  if (offset == 1 && pause_code(value) > highest_off_code) {
    return &reserved_off_time;
  }
  return offset == 2 && end_code(value) > 1 ? &reserved_loop_end : nullptr;
}

}  // namespace is31sim::model::is31fl373x
