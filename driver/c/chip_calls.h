// The C interface's calls on a chip of any class. What a class lacks is refused.
#pragma once

#include "chip_objects.h"

namespace is31 {
namespace detail {
namespace calls {

#define IS31_CALL(name, refusal)                                                                   \
  struct name {                                                                                    \
    template <typename Chip, typename... Arguments>                                                \
    static auto on(int, Chip& chip, Arguments... arguments) -> decltype(chip.name(arguments...)) { \
      return chip.name(arguments...);                                                              \
    }                                                                                              \
    template <typename Chip, typename... Arguments>                                                \
    static auto on(long, Chip&, Arguments...) -> decltype(refusal) {                               \
      return refusal;                                                                              \
    }                                                                                              \
  };
IS31_CALL(flush, status::invalid_argument)
IS31_CALL(restore, status::invalid_argument)
IS31_CALL(sleep, status::invalid_argument)
IS31_CALL(wake, status::invalid_argument)
IS31_CALL(power_down, status::invalid_argument)
IS31_CALL(power_up, status::invalid_argument)
IS31_CALL(set_global_current, status::invalid_argument)
IS31_CALL(set_sync, status::invalid_argument)
IS31_CALL(stop_breathing, status::invalid_argument)
IS31_CALL(set_engine, false)
#undef IS31_CALL

struct construct {
  template <typename Chip>
  static bool on(int, Chip& chip, bus* i2c, uint8_t address, output_pin* sdb) {
    new (at_address{&chip}) Chip(*i2c, address, sdb);
    return true;
  }
};

struct begin {
  template <typename Chip>
  static auto on(int, Chip& chip, uint8_t global_current) -> decltype(chip.begin(global_current)) {
    return chip.begin(global_current);
  }
  template <typename Chip>
  static status on(long, Chip& chip, uint8_t /*global_current*/) {
    return chip.begin();
  }
};

struct take_over {
  template <typename Chip>
  static auto on(int, Chip& chip, uint8_t global_current)
      -> decltype(chip.take_over(global_current), true) {
    chip.take_over(global_current);
    return true;
  }
  template <typename Chip>
  static bool on(long, Chip& chip, uint8_t /*global_current*/) {
    chip.take_over();
    return true;
  }
};

struct set_led {
  template <typename Chip>
  static bool on(int, Chip& chip, led_place at, uint8_t pwm) {
    return set_pwm(chip, at, pwm, 0);
  }
};

struct led {
  template <typename Chip>
  static uint8_t on(int, Chip& chip, led_place at) {
    return pwm_of(chip, at, 0);
  }
};

struct switch_led {
  template <typename Chip>
  static auto on(int, Chip& chip, led_place at, bool is_on)
      -> decltype(chip.switch_led(1, 1, is_on)) {
    return chip.switch_led(at.first, at.second, is_on);
  }
  template <bool HasPwmFrequency>
  static bool on(int, scaled_matrix<HasPwmFrequency>& chip, led_place at, bool is_on) {
    return chip.set_scale(at.first, at.second, is_on ? 255 : 0);
  }
  template <typename Chip>
  static bool on(long, Chip& chip, led_place at, bool is_on) {
    return at.second == 0 && chip.switch_led(at.first, is_on);
  }
};

struct fill {
  template <typename Chip>
  static bool on(int, Chip& chip, uint8_t pwm) {
    chip.fill(pwm);
    return true;
  }
};

struct set_pwm_frequency {
  template <typename Part, bool (*)[Part::has_pwm_frequency ? 1 : -1] = nullptr>
  static status on(int, matrix<Part>& chip, uint16_t hertz) {
    switch (hertz) {
      case 26700:
        return chip.set_pwm_frequency(matrix_pwm::khz_26_7);
      case 8400:
        return chip.set_pwm_frequency(matrix_pwm::khz_8_4);
      case 4200:
        return chip.set_pwm_frequency(matrix_pwm::khz_4_2);
      case 2100:
        return chip.set_pwm_frequency(matrix_pwm::khz_2_1);
      case 1050:
        return chip.set_pwm_frequency(matrix_pwm::khz_1_05);
      default:
        return status::invalid_argument;
    }
  }
  static status on(int, is31fl3741a& chip, uint16_t hertz) {
    switch (hertz) {
      case 29000:
        return chip.set_pwm_frequency(scaled_pwm::khz_29);
      case 3600:
        return chip.set_pwm_frequency(scaled_pwm::khz_3_6);
      case 1800:
        return chip.set_pwm_frequency(scaled_pwm::khz_1_8);
      case 900:
        return chip.set_pwm_frequency(scaled_pwm::hz_900);
      default:
        return status::invalid_argument;
    }
  }
  static status on(int, is31fl3235a& chip, uint16_t hertz) { return of_outputs(chip, hertz); }
  static status on(int, is31fl3236a& chip, uint16_t hertz) { return of_outputs(chip, hertz); }
  template <typename Chip>
  static status of_outputs(Chip& chip, uint16_t hertz) {
    return hertz == 3000 || hertz == 22000
               ? chip.set_pwm_frequency(hertz == 3000 ? output_pwm::khz_3 : output_pwm::khz_22)
               : status::invalid_argument;
  }
  template <typename Chip>
  static status on(long, Chip&, uint16_t) {
    return status::invalid_argument;
  }
};

struct start_breathing {
  static breath program_of(const is31_breath& given) {
    breath program(given.rise_ms, given.hold_ms, given.fall_ms, given.off_ms, given.loops);
    program.ends_lit = given.ends_lit;
    return program;
  }

  template <typename Part>
  static status on(int, matrix<Part>& chip, const is31_breath* given, uint8_t count) {
    switch (count) {
      case 1:
        return chip.start_breathing(program_of(given[0]));
      case 2:
        return chip.start_breathing(program_of(given[0]), program_of(given[1]));
      case 3:
        return chip.start_breathing(program_of(given[0]), program_of(given[1]),
                                    program_of(given[2]));
      default:
        return status::invalid_argument;
    }
  }
  template <typename Chip>
  static status on(long, Chip&, const is31_breath*, uint8_t) {
    return status::invalid_argument;
  }
};

struct detect_faults {
  // No part has more rows or columns, and a place that does not exist has no fault.
  enum : uint8_t { most_rows = 12, most_columns = 39 };

  template <typename Chip, typename Faults = typename Chip::faults>
  static status on(int, Chip& chip, is31_fault_handler handler, void* context) {
    Faults found;
    const status result = chip.detect_faults(found);
    for (uint8_t sw = 1; sw <= most_rows; ++sw) {
      for (uint8_t cs = 1; cs <= most_columns; ++cs) {
        if (found.is_open(sw, cs) || found.is_shorted(sw, cs)) {
          handler(context, sw, cs, found.is_shorted(sw, cs));
        }
      }
    }
    return result;
  }
  template <typename Chip>
  static status on(long, Chip&, is31_fault_handler, void*) {
    return status::invalid_argument;
  }
};

struct join_panel {
  template <typename Chip>
  static bool on(int, Chip& chip, const is31_panel_chip* given, void* memory) {
    const uint8_t global_current = given->global_current != 0 ? given->global_current : 255;
    new (at_address{memory}) panel_chip(chip, given->rext_ohms, global_current, given->other_leds);
    return true;
  }
};

}  // namespace calls
}  // namespace detail
}  // namespace is31
