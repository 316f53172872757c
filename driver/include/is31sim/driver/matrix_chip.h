// What the five matrix parts share: one core of 12 x 16 cells behind four register pages.
#pragma once

#include "breath.h"
#include "engine_map.h"
#include "link.h"
#include "matrix_types.h"

namespace is31 {

class sync_group;

// The calls that need no knowledge of where a part's LEDs are. matrix.h adds the rest.
class matrix_chip {
 public:
  matrix_chip(const matrix_chip&) = delete;
  matrix_chip& operator=(const matrix_chip&) = delete;

  // Resets the chip and this object, and leaves the chip running: every LED switched on at PWM 0,
  // and the 32 k de-ghosting resistors in use. Raises SDB, if the driver has it.
  status begin(uint8_t global_current = 255) {
    set_defaults(global_current);
    link_.allow_power_up();
    return restore();
  }

  // In place of begin(), for a chip that may be running: sends nothing. Draw, and the next flush()
  // writes every register with no reset, so the old picture gives way to the new.
  void take_over(uint8_t global_current = 255) {
    set_defaults(global_current);
    link_.allow_power_up();
    link_.cancel_reset();
    link_.forget_page();
    for (uint8_t cell = 0; cell < detail::cell_count; ++cell) {
      if ((bonded_ & detail::mask_of(cell)) != 0) {
        state_.pwm.mark_dirty(cell);
        state_.engines.mark_dirty(cell);
      }
    }
    state_.switches.mark_all_dirty();
    state_.control.mark_all_dirty();
    state_.resistors.mark_all_dirty();
    state_.interrupt_enable.mark_all_dirty();
  }

  // Resets the chip and gives it all that this object holds: for after a loss of power.
  // Breath programs start again.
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

  // Scales every LED by value/256.
  status set_global_current(uint8_t value) {
    state_.control.set(global_current_reg, value);
    return apply_settings();
  }

  // Software shutdown. The chip keeps its registers and can still be drawn to.
  status sleep() { return configure(run_bit, 0); }
  status wake() { return configure(run_bit, run_bit); }

  // Hardware shutdown, by the SDB pin that the constructor was given.
  status power_down() { return link_.power_down(); }

  // The supply may have dipped meanwhile, so the settings are written again before SDB rises.
  // Breath programs start again.
  status power_up() {
    if (!link_.has_sdb()) {
      return status::invalid_argument;
    }
    link_.allow_power_up();
    link_.forget_page();
    state_.control.mark_all_dirty();
    state_.resistors.mark_all_dirty();
    state_.breath_start_pending = state_.breathing;
    return apply_settings();
  }

  // Flushes, then starts the engines, which the chip can only do together. An engine with no
  // program here breathes without end.
  status start_breathing(const breath& first) { return start_engines(&first, nullptr, nullptr); }
  status start_breathing(const breath& first, const breath& second) {
    return start_engines(&first, &second, nullptr);
  }
  status start_breathing(const breath& first, const breath& second, const breath& third) {
    return start_engines(&first, &second, &third);
  }

  // Every LED follows its PWM value again.
  status stop_breathing() {
    state_.breathing = false;
    state_.breath_start_pending = false;
    return configure(breath_bit, 0);
  }

  // `wanted` with the times that the chip would give it at the present PWM frequency.
  breath nearest_breath(const breath& wanted) const {
    return detail::breath_codes(wanted, frequency()).as_run();
  }

  // Takes interrupt_source values; 0 turns them all off.
  status enable_interrupts(uint8_t sources) {
    if (sources >= 2 * release_after_8ms) {
      return status::invalid_argument;
    }
    state_.interrupt_enable.set(0, sources);
    return apply_settings();
  }

  // Tells which enabled events have happened, clears them and releases INTB.
  status read_events(events& happened) {
    link_.read(detail::link::any_page, events_reg, &happened.flags, 1);
    if (!link_.ok()) {
      happened = events();
    }
    return link_.finish();
  }

  // Slaves come before their master. A sync_group keeps that order, after failures too.
  status set_sync(sync_role role) {
    stage_sync(role);
    return apply_settings();
  }

 protected:
  // `bonded` has a bit for each cell with an LED, among any eight that share a register.
  matrix_chip(bus& i2c, uint8_t address, bool is_possible, output_pin* sdb, uint8_t bonded)
      : link_(i2c, address, is_possible, sdb), bonded_(bonded) {
    set_defaults(255);
  }
  ~matrix_chip() = default;

  uint8_t cell_pwm(uint8_t cell) const { return state_.pwm[cell]; }
  void set_cell_pwm(uint8_t cell, uint8_t value) { state_.pwm.set(cell, value); }

  void set_cell_switch(uint8_t cell, uint8_t on) {
    state_.switches.set_bits(cell / 8, detail::mask_of(cell), on != 0 ? 0xff : 0);
  }

  void set_cell_engine(uint8_t cell, uint8_t number) { state_.engines.set(cell, number); }

  status set_frequency(matrix_pwm wanted) {
    if (state_.breathing && wanted != frequency()) {
      return status::invalid_argument;
    }
    return configure(frequency_bits, static_cast<uint8_t>(static_cast<uint8_t>(wanted) << 3));
  }

  status set_resistors(uint8_t pull_up_code, uint8_t pull_down_code) {
    state_.resistors.set(0, pull_up_code);
    state_.resistors.set(1, pull_down_code);
    return apply_settings();
  }

  void pulse_iicrst(output_pin& iicrst) {
    iicrst.set(true);
    link_.wait_us(10);
    iicrst.set(false);
    link_.wait_us(10);
    link_.forget_page();
  }

  // Fills in a flag for each cell; all are clear after a failure.
  status detect_cells(uint8_t* open, uint8_t* shorted) {
    if ((state_.control[config_reg] & run_bit) == 0 || link_.is_powered_down()) {
      return status::invalid_argument;
    }
    send_everything();
    run_detection();
    link_.read(switch_page, open_reg, open, detail::cell_flag_bytes);
    link_.read(switch_page, short_reg, shorted, detail::cell_flag_bytes);
    for (uint8_t index = 0; index < detail::cell_flag_bytes; ++index) {
      // The bits of an LED that is switched off are left from some earlier detection.
      const uint8_t fresh = link_.ok() ? state_.switches[index] : 0;
      open[index] &= fresh;
      shorted[index] &= fresh;
    }
    return link_.finish();
  }

 private:
  friend class sync_group;

  enum : uint8_t { switch_page, pwm_page, engine_page, control_page };
  enum : uint8_t {
    open_reg = 0x18,
    short_reg = 0x30,
    config_reg = 0x00,
    global_current_reg = 0x01,
    programs_reg = 0x02,
    load_programs_reg = 0x0e,
    resistors_reg = 0x0f,
    reset_reg = 0x11,
    interrupt_enable_reg = 0xf0,
    events_reg = 0xf1,
  };
  enum : uint8_t {
    run_bit = 0x01,
    breath_bit = 0x02,
    detect_bit = 0x04,
    frequency_bits = 0x38,
    sync_bits = 0xc0,
  };

  // The small fields come first, where an AVR and a Cortex-M0 reach them in one instruction.
  struct state {
    bool breathing;
    bool breath_start_pending;
    detail::shadow<2> control;
    detail::shadow<2> resistors;
    detail::shadow<1> interrupt_enable;
    detail::shadow<3 * detail::breath_codes::register_count> programs;
    detail::shadow<detail::cell_flag_bytes> switches;
    detail::shadow<detail::cell_count> pwm;
    detail::engine_map engines;
  };

  void set_defaults(uint8_t global_current) {
    detail::zero(state_);
    for (uint8_t index = 0; index < detail::cell_flag_bytes; ++index) {
      state_.switches.bytes[index] = bonded_;
    }
    state_.control.bytes[config_reg] = run_bit;
    state_.control.bytes[global_current_reg] = global_current;
    state_.resistors.bytes[0] = state_.resistors.bytes[1] = 7;
  }

  void stage_sync(sync_role role) {
    state_.control.set_bits(config_reg, sync_bits,
                            static_cast<uint8_t>(static_cast<uint8_t>(role) << 6));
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
    link_.send(switch_page, 0, state_.switches);
    link_.send(pwm_page, 0, state_.pwm);
    state_.engines.send(link_, engine_page);
    send_settings();
  }

  void send_reset() {
    if (!link_.reset_is_pending()) {
      return;
    }
    link_.forget_page();
    link_.read(control_page, reset_reg, detail::discarded_byte(), 1);
    link_.reset_was_sent();

    state_.switches.chip_was_reset();
    state_.pwm.chip_was_reset();
    state_.engines.chip_was_reset();
    state_.control.chip_was_reset();
    state_.resistors.chip_was_reset();
    state_.interrupt_enable.chip_was_reset();
    state_.breath_start_pending = state_.breathing;
  }

  void send_settings() {
    link_.send(detail::link::any_page, interrupt_enable_reg, state_.interrupt_enable);
    link_.send(control_page, resistors_reg, state_.resistors);
    if (state_.breath_start_pending) {
      send_breath_start();
    }
    link_.send(control_page, config_reg, state_.control);
    link_.raise_sdb_if_due();
  }

  // In the datasheet's order; any other may begin the first loop at the wrong phase.
  void send_breath_start() {
    state_.programs.mark_all_dirty();
    link_.send(control_page, programs_reg, state_.programs);
    state_.control.set_bits(config_reg, breath_bit, 0);
    link_.write(control_page, config_reg, state_.control[config_reg]);
    state_.control.set_bits(config_reg, breath_bit, breath_bit);
    link_.send(control_page, config_reg, state_.control);
    link_.write(control_page, load_programs_reg, 0);
    state_.breath_start_pending = !link_.ok();
  }

  matrix_pwm frequency() const {
    return static_cast<matrix_pwm>((state_.control[config_reg] & frequency_bits) >> 3);
  }

  status start_engines(const breath* first, const breath* second, const breath* third) {
    const breath* const programs[] = {first, second, third};
    for (const breath* program : programs) {
      if (program != nullptr && program->loops > breath::most_loops) {
        return status::invalid_argument;
      }
    }
    uint8_t* registers = state_.programs.bytes;
    for (const breath* program : programs) {
      if (program != nullptr) {
        detail::breath_codes(*program, frequency()).store(registers);
      } else {
        detail::breath_codes::store_idle(registers);
      }
      registers += detail::breath_codes::register_count;
    }
    state_.breathing = true;
    state_.breath_start_pending = true;
    return flush();
  }

  void run_detection() {
    // Two frames and one slot of the slowest chip. A slave's frames are its master's, whose
    // frequency is not known here.
    const uint16_t wait_us = 25 * 150;
    const uint8_t config = state_.control[config_reg];
    const bool is_slave = config >> 6 == static_cast<uint8_t>(sync_role::slave);

    state_.control.mark_all_dirty();
    link_.write(control_page, global_current_reg, 1);
    link_.write(control_page, config_reg, config | detect_bit);
    link_.wait_us(static_cast<uint16_t>(wait_us * (is_slave ? 8U : detail::slowdown(frequency()))));
    link_.send(control_page, config_reg, state_.control);
  }

  detail::link link_;
  uint8_t bonded_;
  state state_;
};

}  // namespace is31
