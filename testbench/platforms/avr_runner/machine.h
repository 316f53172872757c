// Runs the processor in step with is31sim.
#pragma once

#include <vector>

#include "testbench/platforms/avr_runner/twi.h"
#include "testbench/platforms/avr_runner/wired_pins.h"

namespace avr_runner {

class machine {
 public:
  // A machine that `stays` does not end the run when its firmware halts.
  machine(processor& cpu, bus_client& bus, const std::vector<wire>& wires, bool stays);
  machine(const machine&) = delete;

  [[noreturn]] void run();

 private:
  void look_ahead(ps time);
  void wake_by(ps time);
  static avr_cycle_count_t on_timer(avr_t* avr, avr_cycle_count_t when, void* self);
  void on_reset();
  void attend(unsigned last_pc);
  bool is_watched() const;  // the watchdog can reset it
  bool has_halted() const;

  processor& cpu_;
  bus_client& bus_;
  avr_t* avr_;
  bool stays_;
  bool has_inputs_;
  twi twi_;
  wired_pins pins_;
  ps look_by_ = 0;
  bool reset_is_due_ = false;
  avr_cycle_count_t reset_cycle_ = 0;
  bool is_asleep_for_good_ = false;
  bool has_noted_restart_ = false;
};

}  // namespace avr_runner
