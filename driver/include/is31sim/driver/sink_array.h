// What the parts with a current sink for each LED share. Outputs count from 1.
#pragma once

#include "link.h"

namespace is31 {

enum class output_pwm : uint8_t { khz_3, khz_22 };

// Of the current that REXT sets.
enum class current_scale : uint8_t { full, half, third, quarter };

template <typename Part>
class sink_array {
 public:
  enum : uint8_t { output_count = Part::output_count };

  static constexpr uint8_t address(strap ad) {
    return static_cast<uint8_t>(0x3c + static_cast<int>(ad));
  }

  // Sends nothing. With a 7-bit address that the part's pin cannot give, no call ever does.
  sink_array(bus& i2c, uint8_t i2c_address, output_pin* sdb = nullptr)
      : link_(i2c, i2c_address, i2c_address >> 2 == 0x3c >> 2, sdb) {
    set_defaults();
  }
  sink_array(const sink_array&) = delete;
  sink_array& operator=(const sink_array&) = delete;

  // Resets the chip and this object, and leaves the chip running: every output switched on at
  // PWM 0 and full scale, at 3 kHz. Raises SDB, if the driver has it.
  status begin() {
    set_defaults();
    link_.allow_power_up();
    return restore();
  }

  // In place of begin(), for a chip that may be running: sends nothing. Draw, and the next flush()
  // writes every register with no reset, so the old picture gives way to the new.
  void take_over() {
    set_defaults();
    link_.allow_power_up();
    link_.cancel_reset();
    state_.run.mark_all_dirty();
    state_.global.mark_dirty(0);
    if (Part::has_pwm_frequency) {
      state_.global.mark_dirty(frequency_reg - blank_reg);
    }
    state_.pwm.mark_all_dirty();
    state_.control.mark_all_dirty();
  }

  // Resets the chip and gives it all that this object holds: for after a loss of power.
  status restore() {
    link_.request_reset();
    return flush();
  }

  // Sends what was drawn since the last flush, and whatever a failed call left dirty. All outputs
  // then change at one moment.
  status flush() {
    send_buffered();
    if (state_.update_pending) {
      link_.write(no_page, update_reg, 0);
      state_.update_pending = !link_.ok();
    }
    return apply_settings();
  }

  // Fills the chip's buffer and leaves the outputs as they are. The next flush() is then three
  // bytes, so that several chips can change almost together.
  status preload() {
    send_buffered();
    return link_.finish();
  }

  // How long the chip is left alone after a reset.
  void set_reset_wait(uint16_t microseconds) { link_.set_reset_wait(microseconds); }

  // Drawing, which takes effect at the next flush(). These return false if there is no such output.
  bool set_led(uint8_t output, uint8_t pwm) {
    if (exists(output)) {
      state_.pwm.set(index_of(output), pwm);
    }
    return exists(output);
  }

  bool switch_led(uint8_t output, bool on) { return set_control(output, on_bit, on); }

  bool set_scale(uint8_t output, current_scale scale) {
    return set_control(output, scale_bits, static_cast<uint8_t>(static_cast<uint8_t>(scale) << 1));
  }

  void fill(uint8_t pwm) {
    for (uint8_t output = 1; output <= output_count; ++output) {
      set_led(output, pwm);
    }
  }

  // The PWM value last drawn; 0 if there is no such output.
  uint8_t led(uint8_t output) const { return exists(output) ? state_.pwm[index_of(output)] : 0; }

  status set_pwm_frequency(output_pwm frequency) {
    static_assert(Part::has_pwm_frequency, "the 3236 cannot change PWM frequency");
    state_.global.set(frequency_reg - blank_reg, static_cast<uint8_t>(frequency));
    return apply_settings();
  }

  // Turns every output off, or back on, while the chip keeps running.
  status set_blanked(bool blanked) {
    state_.global.set(0, blanked);
    return apply_settings();
  }

  // Software shutdown. The chip keeps its registers and can still be drawn to.
  status sleep() { return set_running(false); }
  status wake() { return set_running(true); }

  // Hardware shutdown, by the SDB pin that the constructor was given.
  status power_down() { return link_.power_down(); }

  status power_up() {
    link_.allow_power_up();
    return link_.has_sdb() ? apply_settings() : status::invalid_argument;
  }

 private:
  enum : uint8_t {
    run_reg = 0x00,
    pwm_reg = Part::pwm_reg,
    update_reg = 0x25,
    control_reg = Part::control_reg,
    blank_reg = 0x4a,
    frequency_reg = 0x4b,
    reset_reg = 0x4f,
  };
  enum : uint8_t { on_bit = 0x01, scale_bits = 0x06, no_page = detail::link::any_page };

  struct state {
    bool update_pending;
    detail::shadow<1> run;
    detail::shadow<2> global;
    detail::shadow<output_count> pwm;
    detail::shadow<output_count> control;
  };

  static constexpr bool exists(uint8_t output) { return output >= 1 && output <= output_count; }
  static constexpr uint8_t index_of(uint8_t output) { return static_cast<uint8_t>(output - 1); }

  void set_defaults() {
    detail::zero(state_);
    state_.run.bytes[0] = 1;
    for (uint8_t index = 0; index < output_count; ++index) {
      state_.control.bytes[index] = on_bit;
    }
  }

  bool set_control(uint8_t output, uint8_t mask, uint8_t bits) {
    if (exists(output)) {
      state_.control.set_bits(index_of(output), mask, bits);
    }
    return exists(output);
  }

  status set_running(bool running) {
    state_.run.set(0, running);
    return apply_settings();
  }

  status apply_settings() {
    send_reset();
    link_.send(no_page, blank_reg, state_.global);
    link_.send(no_page, run_reg, state_.run);
    link_.raise_sdb_if_due();
    return link_.finish();
  }

  void send_buffered() {
    send_reset();
    state_.update_pending |= link_.send(no_page, pwm_reg, state_.pwm);
    state_.update_pending |= link_.send(no_page, control_reg, state_.control);
  }

  void send_reset() {
    if (!link_.reset_is_pending() || !link_.ok()) {
      return;
    }
    link_.write(no_page, reset_reg, 0);
    link_.reset_was_sent();
    state_.run.chip_was_reset();
    state_.global.chip_was_reset();
    state_.pwm.chip_was_reset();
    state_.control.chip_was_reset();
  }

  detail::link link_;
  state state_;
};

}  // namespace is31
