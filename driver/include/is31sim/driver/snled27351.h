// The SNLED27351, also sold as CKLED2001: 12 CB by 16 CA, both counted from 1. No datasheet is
// to hand, so this follows what its drivers agree on.
#pragma once

#include "led_faults.h"
#include "lockless_link.h"

namespace is31 {

class snled27351 {
 public:
  enum : uint8_t { cb_count = 12, ca_count = 16 };
  using faults = led_faults<cb_count, ca_count>;

  static constexpr uint8_t address(strap addr) {
    return static_cast<uint8_t>(0x74 + static_cast<int>(addr));
  }

  // Sends nothing. With a 7-bit address that the part's pin cannot give, no call ever does.
  snled27351(bus& i2c, uint8_t i2c_address, output_pin* sdb = nullptr)
      : link_(i2c, i2c_address, i2c_address >> 2 == 0x74 >> 2, sdb) {
    set_defaults(255);
  }
  snled27351(const snled27351&) = delete;
  snled27351& operator=(const snled27351&) = delete;

  // Raises SDB, if the driver has it, writes every register, and leaves the chip running: every LED
  // switched on at PWM 0, with de-ghosting and slew control in use.
  status begin(uint8_t row_current = 255) {
    set_defaults(row_current);
    link_.allow_power_up();
    return restore();
  }

  // In place of begin(), for a chip that may be running: sends nothing. Draw, and the next flush()
  // writes every register that matters, so the old picture gives way to the new.
  void take_over(uint8_t row_current = 255) {
    set_defaults(row_current);
    link_.allow_power_up();
    link_.cancel_reset();
    mark_all_dirty();
  }

  // Gives the chip all that this object holds: for after a loss of power.
  status restore() {
    link_.request_reset();
    state_.must_wake = true;
    return flush();
  }

  // Sends what was drawn since the last flush, and whatever a failed call left dirty.
  status flush() {
    if (!begin_sequence()) {
      return status::invalid_argument;
    }
    send_everything();
    return link_.finish();
  }

  // Drawing, which takes effect at the next flush(). These return false if there is no such LED.
  bool set_led(uint8_t cb, uint8_t ca, uint8_t pwm) {
    if (exists(cb, ca)) {
      state_.pwm.set(index_of(cb, ca), pwm);
    }
    return exists(cb, ca);
  }

  // An LED that is switched off stays dark, and is left out of fault detection.
  bool switch_led(uint8_t cb, uint8_t ca, bool on) {
    if (exists(cb, ca)) {
      const uint8_t index = index_of(cb, ca);
      state_.switches.set_bits(index / 8, detail::mask_of(index), on ? 0xff : 0);
    }
    return exists(cb, ca);
  }

  // The row's LEDs conduct about 0.157 mA for each step.
  bool set_row_current(uint8_t cb, uint8_t steps) {
    if (exists(cb, 1)) {
      state_.currents.set(static_cast<uint8_t>(cb - 1), steps);
    }
    return exists(cb, 1);
  }

  void fill(uint8_t pwm) {
    for (uint8_t index = 0; index < led_count; ++index) {
      state_.pwm.set(index, pwm);
    }
  }

  // The PWM value last drawn; 0 if there is no such LED.
  uint8_t led(uint8_t cb, uint8_t ca) const {
    return exists(cb, ca) ? state_.pwm[index_of(cb, ca)] : 0;
  }

  // Scans CB1 to CB`rows` only, which makes them brighter by 12/rows.
  status set_rows(uint8_t rows) {
    if (!exists(rows, 1)) {
      return status::invalid_argument;
    }
    state_.setup.set(rows_reg - setup_reg, static_cast<uint8_t>(cb_count - rows));
    return apply_settings();
  }

  // Flushes, lets the chip test the rows that it scans, and reads the result. Refused in either
  // shutdown, where nothing is tested.
  status detect_faults(faults& found) {
    if (state_.run[0] == 0 || !begin_sequence()) {
      return status::invalid_argument;
    }
    send_everything();
    link_.write(function_page, test_done_reg, 0);
    link_.write(function_page, test_choice_reg, both_tests);
    link_.write(function_page, test_duty_reg, 0x80);
    link_.wait_us(1000);  // two scans and more
    link_.read(switch_page, open_reg, found.open_bits, flag_bytes);
    link_.read(switch_page, short_reg, found.short_bits, flag_bytes);
    const int scanned_bytes = (cb_count - state_.setup[rows_reg - setup_reg]) * faults::row_bytes;
    for (uint8_t index = 0; index < flag_bytes; ++index) {
      // The bits of an LED that was not tested are left from some earlier detection.
      const uint8_t fresh = link_.ok() && index < scanned_bytes ? state_.switches[index] : 0;
      found.open_bits[index] &= fresh;
      found.short_bits[index] &= fresh;
    }
    return link_.finish();
  }

  // Software shutdown. The chip keeps its registers and can still be drawn to.
  status sleep() { return set_running(false); }
  status wake() { return set_running(true); }

  // Shuts the chip down, and then its own supply too. Any traffic on the bus ends that second step.
  status sleep_deeply() {
    const status result = sleep();
    if (result != status::ok) {
      return result;
    }
    link_.write(function_page, sleep_reg, 0x02);
    state_.must_wake = true;
    return link_.finish();
  }

  // Hardware shutdown, by the SDB pin that the constructor was given. The chip does not answer
  // then, so calls that would send are refused until power_up() sends it all.
  status power_down() { return link_.power_down(); }

  status power_up() {
    link_.allow_power_up();
    state_.must_wake = true;
    return link_.has_sdb() ? apply_settings() : status::invalid_argument;
  }

 private:
  enum : uint8_t { led_count = cb_count * ca_count, flag_bytes = led_count / 8 };
  enum : uint8_t { switch_page = 0, pwm_page = 1, function_page = 3, current_page = 4 };
  enum : uint8_t {
    open_reg = 0x18,
    short_reg = 0x30,
    run_reg = 0x00,
    setup_reg = 0x13,
    rows_reg = 0x14,
    test_choice_reg = 0x17,
    test_duty_reg = 0x18,
    test_done_reg = 0x19,
    sleep_reg = 0x1a,
    both_tests = 0xc0,
  };

  struct state {
    bool must_wake;
    detail::shadow<1> run;
    detail::shadow<4> setup;
    detail::shadow<cb_count> currents;
    detail::shadow<flag_bytes> switches;
    detail::shadow<led_count> pwm;
  };

  static constexpr bool exists(uint8_t cb, uint8_t ca) {
    return cb >= 1 && cb <= cb_count && ca >= 1 && ca <= ca_count;
  }
  static constexpr uint8_t index_of(uint8_t cb, uint8_t ca) {
    return static_cast<uint8_t>((cb - 1) * ca_count + ca - 1);
  }

  void set_defaults(uint8_t row_current) {
    detail::zero(state_);
    state_.must_wake = true;
    state_.run.bytes[0] = 1;
    state_.setup.bytes[0] = 0xaa;  // all pull resistors
    state_.setup.bytes[2] = 0x04;  // delayed PWM phases
    state_.setup.bytes[3] = 0xc0;  // slew control
    for (uint8_t index = 0; index < flag_bytes; ++index) {
      state_.switches.bytes[index] = 0xff;
      state_.currents.bytes[index / 2] = row_current;
    }
  }

  status set_running(bool running) {
    state_.run.set(0, running);
    return apply_settings();
  }

  // The chip needs 128 us to wake, after SDB has risen or a message has stirred it. It may NACK
  // that message, and the next call then finds it awake.
  bool begin_sequence() {
    if (!link_.begin_sequence()) {
      return false;
    }
    if (state_.must_wake) {
      constexpr uint16_t wake_us = 200;
      state_.must_wake = false;
      link_.wait_us(wake_us);
      link_.forget_page();
      link_.select(function_page);
      link_.wait_us(wake_us);
    }
    return true;
  }

  // Leaves the picture alone, as it may be half drawn, unless the chip has none yet.
  status apply_settings() {
    if (link_.reset_is_pending()) {
      return flush();
    }
    if (!begin_sequence()) {
      return status::invalid_argument;
    }
    send_settings();
    return link_.finish();
  }

  // No register resets the chip, so a reset is a shutdown and then every register.
  void send_everything() {
    if (link_.reset_is_pending()) {
      link_.write(function_page, run_reg, 0);
      link_.reset_was_sent();
      mark_all_dirty();
    }
    link_.send(current_page, 0, state_.currents);
    link_.send(switch_page, 0, state_.switches);
    link_.send(pwm_page, 0, state_.pwm);
    send_settings();
  }

  void mark_all_dirty() {
    state_.run.mark_all_dirty();
    state_.setup.mark_all_dirty();
    state_.currents.mark_all_dirty();
    state_.switches.mark_all_dirty();
    state_.pwm.mark_all_dirty();
  }

  void send_settings() {
    link_.send(function_page, setup_reg, state_.setup);
    link_.send(function_page, run_reg, state_.run);
  }

  detail::lockless_link link_;
  state state_;
};

using ckled2001 = snled27351;

}  // namespace is31
