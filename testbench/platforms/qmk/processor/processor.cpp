#include "testbench/platforms/qmk/processor/processor.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

namespace is31sim::qmk {
namespace {

constexpr std::uint32_t kilohertz = 1000, megahertz = 1000 * kilohertz;
constexpr std::uint32_t usual_avr_hz = 16 * megahertz;
constexpr std::uint32_t twi_fixed_cycles = 16;

std::string_view processor_of_board(std::string_view name) {
  static constexpr std::pair<std::string_view, std::string_view> boards[] = {
      {"bit_c_pro", "RP2040"},
      {"blackpill_f401", "STM32F401"},
      {"blackpill_f411", "STM32F411"},
      {"blok", "RP2040"},
      {"bluepill", "STM32F103"},
      {"bonsai_c4", "STM32F411"},
      {"elite_c", "atmega32u4"},
      {"elite_pi", "RP2040"},
      {"helios", "RP2040"},
      {"imera", "RP2040"},
      {"kb2040", "RP2040"},
      {"liatris", "RP2040"},
      {"michi", "RP2040"},
      {"promicro", "atmega32u4"},
      {"promicro_rp2040", "RP2040"},
      {"proton_c", "STM32F303"},
      {"stemcell", "STM32F411"},
      {"svlinky", "RP2040"}};
  for (const auto& [board, mcu] : boards) {
    if (board == name) {
      return mcu;
    }
  }
  return name;
}

// TWBR has eight bits, and the division is unsigned.
std::uint32_t twi_clock(std::uint32_t cpu_hz, std::uint32_t wanted_hz) {
  const auto twbr =
      static_cast<std::uint8_t>((cpu_hz / std::max(wanted_hz, 1U) - twi_fixed_cycles) / 2);
  return cpu_hz / (twi_fixed_cycles + 2 * twbr);
}

// By ST's reference manuals, each half of the clock is its count, at least two input cycles to
// synchronise, and at least 50 ns in the analog filter. The wire's rise time adds to that, so a
// clock that a legal rise time brings within a mode's limit is taken to be at that limit.
std::uint32_t timingr_clock(double input_hz, const i2c_settings& settings) {
  const double counts = (settings.i2c1_timingr_presc.value_or(0) + 1.0) *
                        (settings.i2c1_timingr_sclh.value_or(38) + 1.0 +
                         settings.i2c1_timingr_scll.value_or(129) + 1.0);
  double period_ns = (counts + 2 * 2) * 1e9 / input_hz + 2 * 50;
  for (const auto& [least_period_ns, longest_rise_ns] : {std::pair{2500., 300.}, {1000., 120.}}) {
    if (period_ns < least_period_ns && period_ns + longest_rise_ns >= least_period_ns) {
      period_ns = least_period_ns;
    }
  }
  return std::lround(1e9 / period_ns);
}

std::string remark_on_idle_setting(const processor& mcu, const i2c_settings& settings) {
  struct setting {
    i2c_block block;
    const char* name;
    bool is_given;
  };
  const setting all[] = {
      {i2c_block::avr_twi, "F_SCL", settings.f_scl.has_value()},
      {i2c_block::clock_speed, "I2C1_CLOCK_SPEED", settings.i2c1_clock_speed.has_value()},
      {i2c_block::timingr, "I2C1_TIMINGR_*",
       settings.i2c1_timingr_presc || settings.i2c1_timingr_sclh || settings.i2c1_timingr_scll}};
  const setting* counts = nullptr;
  const setting* idle = nullptr;
  for (const setting& each : all) {
    if (each.block == mcu.i2c) {
      counts = &each;
    } else if (each.is_given) {
      idle = &each;
    }
  }
  if (counts == nullptr || idle == nullptr) {
    return {};
  }
  return std::string(idle->name) + " has no effect on the " + mcu.name +
         "; QMK takes its bus clock from " + counts->name + ".";
}

}  // namespace

processor processor_named(std::string_view name) {
  name = processor_of_board(name);
  const auto is = [&](std::initializer_list<std::string_view> families) {
    return std::any_of(families.begin(), families.end(), [&](std::string_view family) {
      return name.substr(0, family.size()) == family;
    });
  };
  const auto with_clock_speed = [&](std::uint32_t usual_hz) {
    return processor{std::string(name), i2c_block::clock_speed, usual_hz, 0, 0, true};
  };
  const auto with_timingr = [&](std::uint32_t i2c1_mhz, std::uint32_t i2c2_mhz) {
    // QMK's F303 boards start with B6 and B7 given to I2C1.
    return processor{std::string(name),    i2c_block::timingr,   0,
                     i2c1_mhz * megahertz, i2c2_mhz * megahertz, !is({"STM32F3"})};
  };
  if (is({"at"})) {
    return {std::string(name), i2c_block::avr_twi, 400 * kilohertz};
  }
  if (is({"RP2040"})) {
    return with_clock_speed(400 * kilohertz);
  }
  if (is({"STM32F1", "STM32F2", "STM32F4", "STM32L1", "GD32VF103", "AT32F415", "MK", "WB32"})) {
    return with_clock_speed(100 * kilohertz);
  }
  if (is({"STM32F0"})) {
    return with_timingr(8, 48);
  }
  if (is({"STM32F3"})) {
    return with_timingr(72, 72);
  }
  if (is({"STM32G0"})) {
    return with_timingr(64, 64);
  }
  if (is({"STM32G4"})) {
    return with_timingr(160, 160);
  }
  if (is({"STM32L4"})) {
    return with_timingr(80, 80);
  }
  return is({"STM32"}) ? with_timingr(0, 0) : processor{std::string(name)};
}

bus_clock bus_clock_of(const processor& mcu, const i2c_settings& settings) {
  bus_clock clock;
  clock.remark = remark_on_idle_setting(mcu, settings);
  switch (mcu.i2c) {
    case i2c_block::unknown:
      clock.hertz = settings.f_scl ? settings.f_scl : settings.i2c1_clock_speed;
      break;
    case i2c_block::avr_twi:
      clock.hertz = twi_clock(settings.f_cpu.value_or(usual_avr_hz),
                              settings.f_scl.value_or(mcu.default_bus_hz));
      break;
    case i2c_block::clock_speed:
      clock.hertz = settings.i2c1_clock_speed.value_or(mcu.default_bus_hz);
      break;
    case i2c_block::timingr:
      if (const auto input_hz = settings.controller == 1 ? mcu.i2c1_input_hz : mcu.i2c2_input_hz;
          input_hz != 0 && !settings.has_own_input_clock) {
        clock.hertz = timingr_clock(input_hz, settings);
        clock.is_estimate = true;
      }
      break;
  }
  return clock;
}

std::uint32_t avr_clock_at_reset(const i2c_settings& settings) {
  return settings.f_cpu.value_or(usual_avr_hz) / twi_fixed_cycles;
}

}  // namespace is31sim::qmk
