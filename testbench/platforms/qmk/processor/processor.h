// What a QMK keyboard's microcontroller and configuration make of its I2C bus.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace is31sim::qmk {

// Named for the setting that gives the clock.
enum class i2c_block { unknown, avr_twi, clock_speed, timingr };

struct processor {
  std::string name;
  i2c_block i2c = i2c_block::unknown;
  std::uint32_t default_bus_hz = 0;  // where the setting is a frequency
  std::uint32_t i2c1_input_hz = 0;   // what TIMINGR divides in QMK's own mcuconf.h; 0 if not known
  std::uint32_t i2c2_input_hz = 0;   // and on the other controllers
  bool pins_need_init = false;       // SCL and SDA are plain pins until i2c_init
};

// `name` is a keyboard's "processor", or its "development_board" where it has none.
processor processor_named(std::string_view name);

// The macros of these names in config.h.
struct i2c_settings {
  std::optional<std::uint32_t> f_cpu, f_scl;
  std::optional<std::uint32_t> i2c1_clock_speed;
  std::optional<std::uint32_t> i2c1_timingr_presc, i2c1_timingr_sclh, i2c1_timingr_scll;
  int controller = 1;                // the number in I2C_DRIVER
  bool has_own_input_clock = false;  // its mcuconf.h sets STM32_I2C1SW or the like
};

struct bus_clock {
  std::optional<std::uint32_t> hertz;  // empty if it cannot be known
  bool is_estimate = false;            // so a clock that the user gives is better
  std::string remark;                  // on a setting that has no effect, or empty
};

bus_clock bus_clock_of(const processor& mcu, const i2c_settings& settings);

// An AVR's clock until i2c_init has set the divider.
std::uint32_t avr_clock_at_reset(const i2c_settings& settings);

}  // namespace is31sim::qmk
