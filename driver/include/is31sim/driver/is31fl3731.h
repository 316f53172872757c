// The IS31FL3731: 144 charlieplexed LEDs, and eight frames that it can play, fade and blink. LED
// C3-5 of the datasheet is row 3, column 5. Frames count from 0. Its bus may run at up to 400 kHz.
#pragma once

#include "lockless_link.h"

namespace is31 {

class is31fl3731 {
 public:
  enum : uint8_t { row_count = 9, column_count = 16, frame_count = 8, fitted_bytes = 18 };

  struct play_state {
    uint8_t flags = 0;

    uint8_t frame() const { return flags & 0x07; }  // that is on show
    bool finished() const { return (flags & 0x10) != 0; }
  };

  static constexpr uint8_t address(strap ad) {
    return static_cast<uint8_t>(0x74 + static_cast<int>(ad));
  }

  // Sends nothing. With a 7-bit address that the part's pin cannot give, no call ever does.
  is31fl3731(bus& i2c, uint8_t i2c_address, output_pin* sdb = nullptr)
      : link_(i2c, i2c_address, i2c_address >> 2 == 0x74 >> 2, sdb) {
    set_defaults(nullptr);
  }
  is31fl3731(const is31fl3731&) = delete;
  is31fl3731& operator=(const is31fl3731&) = delete;

  // Raises SDB, if the driver has it, darkens all frames, and leaves the chip showing frame 0. A
  // position with no LED must stay off: `fitted` has a bit for each LED, C1-1 in bit 0 of byte 0.
  status begin(const uint8_t* fitted = nullptr) {
    set_defaults(fitted);
    link_.allow_power_up();
    return restore();
  }

  // In place of begin(), for a chip that may be running: sends nothing. Draw, and the next flush()
  // writes every register that matters, so the old picture gives way to the new.
  void take_over(const uint8_t* fitted = nullptr) {
    set_defaults(fitted);
    link_.allow_power_up();
    link_.cancel_reset();
    mark_all_dirty();
  }

  // For after a loss of power. This object holds one frame, so the others are left dark.
  status restore() {
    link_.request_reset();
    state_.frames_cleared = 0;
    state_.all_off.mark_all_dirty();
    return flush();
  }

  // Sends what was drawn since the last flush, and whatever a failed call left dirty.
  status flush() {
    if (!link_.begin_sequence()) {
      return status::invalid_argument;
    }
    send_reset();
    link_.send(state_.target, switches_reg, state_.picture);
    send_settings();
    return link_.finish();
  }

  // Drawing, which takes effect at the next flush(). These return false if there is no such LED.
  bool set_led(uint8_t row, uint8_t column, uint8_t pwm) {
    if (exists(row, column)) {
      state_.picture.set(pwm_at(row, column), pwm);
    }
    return exists(row, column);
  }
  bool switch_led(uint8_t row, uint8_t column, bool on) {
    return set_bit(switches_reg, row, column, on);
  }
  bool set_blinking(uint8_t row, uint8_t column, bool blinks) {
    return set_bit(blink_reg, row, column, blinks);
  }

  void fill(uint8_t pwm) {
    for (uint8_t index = 0; index < row_count * column_count; ++index) {
      state_.picture.set(static_cast<uint8_t>(pwm_reg + index), pwm);
    }
  }

  // The PWM value last drawn; 0 if there is no such LED.
  uint8_t led(uint8_t row, uint8_t column) const {
    return exists(row, column) ? state_.picture[pwm_at(row, column)] : 0;
  }

  // Flushes. If that succeeds, the drawing goes on in `frame`, from the picture as it stands.
  status draw_to(uint8_t frame) {
    if (frame >= frame_count) {
      return status::invalid_argument;
    }
    const status result = flush();
    if (result == status::ok && frame != state_.target) {
      state_.target = frame;
      state_.picture.mark_all_dirty();
    }
    return result;
  }

  // Flushes, and shows one frame. This ends a play().
  status show(uint8_t frame) {
    if (frame >= frame_count) {
      return status::invalid_argument;
    }
    state_.timing.set(0, frame);
    state_.mode.set(0, 0);
    return flush();
  }

  // Flushes, and plays `count` frames from `first`, each for 11 to 704 ms. After 1 to 7 loops the
  // chip rests on the frame after the last, and pulls INTB low for 7 ms. 0 loops is endless.
  status play(uint8_t first, uint8_t count, uint16_t hold_ms, uint8_t loops = 0) {
    if (first >= frame_count || count < 1 || count > frame_count || loops > 7) {
      return status::invalid_argument;
    }
    state_.timing.set(1, static_cast<uint8_t>(loops << 4 | count % frame_count));
    stage_hold(hold_ms);
    state_.mode.set(0, autoplay_bit | first);
    state_.mode.mark_dirty(0);
    return flush();
  }

  // Each frame fades in and out (26 to 3328 ms), and stays dark (4 to 448 ms), at the nearest times
  // that the chip has. `hold_ms` is the one that play() sets.
  status start_breathing(uint16_t fade_in_ms, uint16_t hold_ms, uint16_t fade_out_ms,
                         uint16_t dark_ms) {
    stage_hold(hold_ms);
    state_.breath.set(
        0, static_cast<uint8_t>(doublings(fade_out_ms, 52) << 4 | doublings(fade_in_ms, 52)));
    state_.breath.set(1, breath_bit | doublings(dark_ms, 7));
    return apply_settings();
  }

  status stop_breathing() {
    state_.breath.set_bits(1, breath_bit, 0);
    return apply_settings();
  }

  // Of the LEDs given to set_blinking(): 270 to 1890 ms, or 0 to keep them lit.
  status set_blink_period(uint16_t period_ms) {
    state_.display.set(0, period_ms == 0 ? 0 : blink_bit | steps(period_ms, 270, 7));
    return apply_settings();
  }

  // The chip reports the end of a play() once.
  status read_state(play_state& found) {
    if (!link_.begin_sequence()) {
      return status::invalid_argument;
    }
    link_.read(function_page, state_reg, &found.flags, 1);
    if (!link_.ok()) {
      found = play_state();
    }
    return link_.finish();
  }

  // Software shutdown. The chip keeps its frames and can still be drawn to.
  status sleep() { return set_running(false); }
  status wake() { return set_running(true); }

  // Hardware shutdown, by the SDB pin that the constructor was given. The chip does not answer
  // then, so calls that would send are refused until power_up() sends it all.
  status power_down() { return link_.power_down(); }

  status power_up() {
    link_.allow_power_up();
    return link_.has_sdb() ? apply_settings() : status::invalid_argument;
  }

 private:
  enum : uint8_t { switches_reg = 0x00, blink_reg = 0x12, pwm_reg = 0x24, frame_bytes = 0xb4 };
  enum : uint8_t {
    function_page = 0x0b,
    mode_reg = 0x00,
    timing_reg = 0x01,
    display_reg = 0x05,
    state_reg = 0x07,
    breath_reg = 0x08,
    run_reg = 0x0a,
  };
  enum : uint8_t { autoplay_bit = 0x08, blink_bit = 0x08, breath_bit = 0x10 };

  struct state {
    uint8_t target;          // the frame that `picture` stands for
    uint8_t frames_cleared;  // by the reset under way
    detail::shadow<1> mode;
    detail::shadow<fitted_bytes> all_off;
    detail::shadow<3> timing;
    detail::shadow<2> display;
    detail::shadow<2> breath;
    detail::shadow<1> run;
    detail::shadow<frame_bytes> picture;
  };

  static constexpr bool exists(uint8_t row, uint8_t column) {
    return row >= 1 && row <= row_count && column >= 1 && column <= column_count;
  }
  static constexpr uint8_t index_of(uint8_t row, uint8_t column) {
    return static_cast<uint8_t>((row - 1) * column_count + column - 1);
  }
  static constexpr uint8_t pwm_at(uint8_t row, uint8_t column) {
    return static_cast<uint8_t>(pwm_reg + index_of(row, column));
  }

  // The nearest number of steps, from 1 to `most`.
  static uint8_t steps(uint16_t ms, uint16_t step_ms, uint8_t most) {
    const uint32_t count = (static_cast<uint32_t>(ms) + step_ms / 2) / step_ms;
    return count < 1 ? uint8_t{1} : count > most ? most : static_cast<uint8_t>(count);
  }

  // The code from 0 to 7 whose time is nearest, where each has twice the time of the one before.
  static uint8_t doublings(uint16_t ms, uint16_t shortest_half_ms) {
    uint8_t code = 0;
    while (code < 7 && 4UL * ms > 3UL * shortest_half_ms << code) {
      ++code;
    }
    return code;
  }

  void stage_hold(uint16_t ms) { state_.timing.set(2, steps(ms, 11, 64) % 64); }

  void set_defaults(const uint8_t* fitted) {
    detail::zero(state_);
    state_.run.bytes[0] = 1;
    for (uint8_t index = 0; index < fitted_bytes; ++index) {
      state_.picture.bytes[switches_reg + index] = fitted != nullptr ? fitted[index] : 0xff;
    }
  }

  bool set_bit(uint8_t first_reg, uint8_t row, uint8_t column, bool value) {
    if (exists(row, column)) {
      const uint8_t index = index_of(row, column);
      state_.picture.set_bits(static_cast<uint8_t>(first_reg + index / 8), detail::mask_of(index),
                              value ? 0xff : 0);
    }
    return exists(row, column);
  }

  status set_running(bool running) {
    state_.run.set(0, running);
    return apply_settings();
  }

  // Leaves the picture alone, as it may be half drawn, unless the chip has none yet.
  status apply_settings() {
    if (link_.reset_is_pending()) {
      return flush();
    }
    if (!link_.begin_sequence()) {
      return status::invalid_argument;
    }
    send_settings();
    return link_.finish();
  }

  // The chip has no reset, and its frames power up with anything in them. So it is shut down, every
  // frame is switched off, and all that this object holds is written again.
  void send_reset() {
    if (!link_.reset_is_pending()) {
      return;
    }
    link_.forget_page();
    link_.write(function_page, run_reg, 0);
    // It goes on from where it was cut, since the whole of it would not fit a small queue.
    while (link_.ok() && state_.frames_cleared < frame_count) {
      if (!state_.all_off.is_dirty()) {
        state_.all_off.mark_all_dirty();
      }
      link_.send(state_.frames_cleared, switches_reg, state_.all_off);
      state_.frames_cleared = static_cast<uint8_t>(state_.frames_cleared + (link_.ok() ? 1 : 0));
    }
    link_.reset_was_sent();
    mark_all_dirty();
  }

  void mark_all_dirty() {
    state_.picture.mark_all_dirty();
    state_.timing.mark_all_dirty();
    state_.display.mark_all_dirty();
    state_.breath.mark_all_dirty();
    state_.mode.mark_all_dirty();
    state_.run.mark_all_dirty();
  }

  void send_settings() {
    link_.send(function_page, timing_reg, state_.timing);
    link_.send(function_page, display_reg, state_.display);
    link_.send(function_page, breath_reg, state_.breath);
    link_.send(function_page, mode_reg, state_.mode);
    link_.send(function_page, run_reg, state_.run);
  }

  detail::lockless_link link_;
  state state_;
};

}  // namespace is31
