// The IS31FL3741 and 3741A: 9 SW by 39 CS, both counted from 1, with a scaling byte for each LED.
#pragma once

#include "led_faults.h"
#include "link.h"
#include "matrix_types.h"

namespace is31 {

enum class scaled_pwm : uint8_t { khz_29 = 0, khz_3_6 = 3, khz_1_8 = 7, hz_900 = 11 };

template <bool HasPwmFrequency>
class scaled_matrix {
 public:
  enum : uint8_t { sw_count = 9, cs_count = 39 };
  using faults = led_faults<sw_count, cs_count>;

  static constexpr uint8_t address(strap addr) {
    return static_cast<uint8_t>(0x30 + static_cast<int>(addr));
  }

  // Sends nothing. With a 7-bit address that the part's pin cannot give, no call ever does.
  scaled_matrix(bus& i2c, uint8_t i2c_address, output_pin* sdb = nullptr)
      : link_(i2c, i2c_address, i2c_address >> 2 == 0x30 >> 2, sdb) {
    set_defaults(255);
  }
  scaled_matrix(const scaled_matrix&) = delete;
  scaled_matrix& operator=(const scaled_matrix&) = delete;

  // Resets the chip and this object, and leaves the chip running: every LED at PWM 0 and scale 255,
  // and the 8 k de-ghosting resistors in use. Raises SDB, if the driver has it.
  status begin(uint8_t global_current = 255) {
    set_defaults(global_current);
    link_.allow_power_up();
    return restore();
  }

  // In place of begin(), for a chip that may be running: sends nothing. Draw, and the next flush()
  // writes every register that matters, so the old picture gives way to the new.
  void take_over(uint8_t global_current = 255) {
    set_defaults(global_current);
    link_.allow_power_up();
    link_.cancel_reset();
    state_.pwm.mark_all_dirty();
    state_.scale.mark_all_dirty();
    mark_settings_dirty();
  }

  // Resets the chip and gives it all that this object holds: for after a loss of power.
  status restore() {
    link_.request_reset();
    return flush();
  }

  // Sends what was drawn since the last flush, and whatever a failed call left dirty.
  status flush() {
    send_everything();
    return link_.finish();
  }

  // How long the chip is left alone after a reset.
  void set_reset_wait(uint16_t microseconds) { link_.set_reset_wait(microseconds); }

  // Drawing, which takes effect at the next flush(). These return false if there is no such LED.
  bool set_led(uint8_t sw, uint8_t cs, uint8_t pwm) { return state_.pwm.set(sw, cs, pwm); }
  // Scales one LED's current by scale/256, as for white balance.
  bool set_scale(uint8_t sw, uint8_t cs, uint8_t scale) { return state_.scale.set(sw, cs, scale); }
  void fill(uint8_t pwm) { state_.pwm.fill(pwm); }

  // The PWM value last drawn; 0 if there is no such LED.
  uint8_t led(uint8_t sw, uint8_t cs) const { return state_.pwm.at(sw, cs); }

  // Scales every LED by value/256.
  status set_global_current(uint8_t value) {
    state_.control.set(global_current_reg, value);
    return apply_settings();
  }

  // Scans SW1 to SW`rows` only, from 2 to 9, which makes them brighter by 9/rows.
  status set_rows(uint8_t rows) {
    if (rows < 2 || rows > sw_count) {
      return status::invalid_argument;
    }
    return configure(rows_bits, static_cast<uint8_t>((sw_count - rows) << 4));
  }

  status set_pwm_frequency(scaled_pwm frequency) {
    static_assert(HasPwmFrequency, "only the 3741A can change PWM frequency");
    state_.frequency.set(0, static_cast<uint8_t>(frequency));
    return apply_settings();
  }

  status set_deghost(resistor sw_pull_down, resistor cs_pull_up) {
    state_.control.set(resistors_reg, static_cast<uint8_t>(static_cast<uint8_t>(sw_pull_down) << 4 |
                                                           static_cast<uint8_t>(cs_pull_up)));
    return apply_settings();
  }

  // Flushes, dims the LEDs for four scan frames while the chip tests the rows that it scans, and
  // reads the result. Refused in either shutdown, where nothing is tested.
  status detect_faults(faults& found) {
    if ((state_.control[config_reg] & run_bit) == 0 || link_.is_powered_down()) {
      return status::invalid_argument;
    }
    send_everything();
    detail::zero(found);
    state_.control.mark_all_dirty();
    link_.write(control_page, global_current_reg, 1);
    run_test(open_test, found.open_bits);
    run_test(short_test, found.short_bits);
    link_.send(control_page, config_reg, state_.control);
    if (!link_.ok()) {
      detail::zero(found);
    }
    return link_.finish();
  }

  // Software shutdown. The chip keeps its registers and can still be drawn to.
  status sleep() { return configure(run_bit, 0); }
  status wake() { return configure(run_bit, run_bit); }

  // Hardware shutdown, by the SDB pin that the constructor was given.
  status power_down() { return link_.power_down(); }

  // The supply may have dipped meanwhile, so the settings are written again before SDB rises.
  status power_up() {
    if (!link_.has_sdb()) {
      return status::invalid_argument;
    }
    link_.allow_power_up();
    mark_settings_dirty();
    return apply_settings();
  }

 private:
  enum : uint8_t { pwm_page = 0, scale_page = 2, control_page = 4 };
  enum : uint8_t {
    config_reg = 0x00,
    global_current_reg = 0x01,
    resistors_reg = 0x02,
    results_reg = 0x03,
    frequency_reg = 0x36,
    reset_reg = 0x3f,
    reset_key = 0xae,
  };
  enum : uint8_t { run_bit = 0x01, open_test = 0x02, short_test = 0x04, rows_bits = 0xf0 };

  // A byte for each LED, over two pages: CS1 to CS30 of all rows, and then CS31 to CS39.
  struct plane {
    enum : uint8_t { low_size = 180, high_size = 171 };
    detail::shadow<low_size> low;
    detail::shadow<high_size> high;

    static constexpr bool exists(uint8_t sw, uint8_t cs) {
      return sw >= 1 && sw <= sw_count && cs >= 1 && cs <= cs_count;
    }
    static constexpr int index_of(uint8_t sw, uint8_t cs) {
      return cs <= 30 ? 30 * (sw - 1) + cs - 1 : 270 + 9 * (sw - 1) + cs - 31;
    }

    void put(int index, uint8_t value) {
      if (index < low_size) {
        low.set(static_cast<uint8_t>(index), value);
      } else {
        high.set(static_cast<uint8_t>(index - low_size), value);
      }
    }
    bool set(uint8_t sw, uint8_t cs, uint8_t value) {
      if (exists(sw, cs)) {
        put(index_of(sw, cs), value);
      }
      return exists(sw, cs);
    }
    void fill(uint8_t value) {
      for (int index = 0; index < low_size + high_size; ++index) {
        put(index, value);
      }
    }
    uint8_t at(uint8_t sw, uint8_t cs) const {
      const int index = index_of(sw, cs);
      return !exists(sw, cs)    ? uint8_t{0}
             : index < low_size ? low[static_cast<uint8_t>(index)]
                                : high[static_cast<uint8_t>(index - low_size)];
    }
    void mark_all_dirty() {
      low.mark_all_dirty();
      high.mark_all_dirty();
    }
    void chip_was_reset() {
      low.chip_was_reset();
      high.chip_was_reset();
    }
    void send(detail::link& link, uint8_t first_page) {
      link.send(first_page, 0, low);
      link.send(static_cast<uint8_t>(first_page + 1), 0, high);
    }
  };

  struct state {
    detail::shadow<3> control;
    detail::shadow<1> frequency;
    plane pwm;
    plane scale;
  };

  void set_defaults(uint8_t global_current) {
    detail::zero(state_);
    state_.scale.fill(255);
    state_.control.bytes[config_reg] = run_bit;
    state_.control.bytes[global_current_reg] = global_current;
    state_.control.bytes[resistors_reg] = 0x55;
  }

  void mark_settings_dirty() {
    link_.forget_page();
    state_.control.mark_all_dirty();
    if (HasPwmFrequency) {
      state_.frequency.mark_all_dirty();
    }
  }

  status configure(uint8_t mask, uint8_t bits) {
    state_.control.set_bits(config_reg, mask, bits);
    return apply_settings();
  }

  // Leaves the picture alone, as it may be half drawn.
  status apply_settings() {
    send_reset();
    send_settings();
    return link_.finish();
  }

  void send_everything() {
    send_reset();
    state_.scale.send(link_, scale_page);
    state_.pwm.send(link_, pwm_page);
    send_settings();
  }

  void send_reset() {
    if (!link_.reset_is_pending()) {
      return;
    }
    link_.forget_page();
    link_.write(control_page, reset_reg, reset_key);
    link_.reset_was_sent();
    state_.pwm.chip_was_reset();
    state_.scale.chip_was_reset();
    state_.frequency.chip_was_reset();
    state_.control.mark_all_dirty();  // the resistors are not 0 after a reset
  }

  void send_settings() {
    link_.send(control_page, frequency_reg, state_.frequency);
    link_.send(control_page, config_reg, state_.control);
    link_.raise_sdb_if_due();
  }

  void run_test(uint8_t test, uint8_t* bits) {
    const uint8_t config = state_.control[config_reg];
    const uint8_t code = state_.frequency[0];
    link_.write(control_page, config_reg, config | test);
    // Two frames and one slot of the slowest chip, whose slot is 42 us at 29 kHz.
    link_.wait_us(static_cast<uint16_t>(19U * 42U * (code == 0 ? 1U : 8U << code / 4)));
    const uint8_t rows = static_cast<uint8_t>(sw_count - (config >> 4));
    link_.read(control_page, results_reg, bits, static_cast<uint8_t>(rows * faults::row_bytes));
    link_.write(control_page, config_reg, config);
  }

  detail::link link_;
  state state_;
};

using is31fl3741 = scaled_matrix<false>;
using is31fl3741a = scaled_matrix<true>;

}  // namespace is31
