// The two-wire interface as a master, from the ATmega datasheets. simavr's own ignores the bit
// rate, and gives wrong status codes.
#pragma once

#include <avr_twi.h>

#include <functional>

#include "testbench/platforms/avr_runner/processor.h"

namespace avr_runner {

class twi {
 public:
  // `look_ahead` renews the client's outlook at a time; it is called only between symbols.
  twi(processor& cpu, bus_client& bus, std::function<void(ps)> look_ahead, bool has_inputs);
  twi(const twi&) = delete;

  void reset();
  // is31sim draws a symbol once it is over, so its time must not pass the symbol's beginning.
  bool is_in_symbol() const { return symbol_ != symbol::none && wire_is_open_; }

  // For how long its interrupt has been asked for and not served.
  ps neglected_for() const;

 private:
  enum class symbol { none, start, address, write, read, stop };
  enum class stage { idle, started, transmitting, receiving };

  std::uint8_t& control() { return avr_->data[unit_.r_twcr]; }
  std::uint8_t& data() { return avr_->data[unit_.r_twdr]; }
  unsigned bit_cycles() const;

  void write_control(std::uint8_t value);
  void write_data(std::uint8_t value);
  void switch_off();
  void set_status(std::uint8_t status);
  void raise(std::uint8_t status);
  void update_interrupt();

  void begin_next();
  void begin(symbol next, avr_cycle_count_t cycles);
  static avr_cycle_count_t on_timer(avr_t* avr, avr_cycle_count_t when, void* self);
  void end_start(ps time);
  void end_sent_byte(ps time, bool is_address);
  void end_read(ps time);
  void end_stop(ps time);
  void lose_bus();

  processor& cpu_;
  bus_client& bus_;
  avr_t* avr_;
  avr_twi_t& unit_;  // for its addresses and its vector
  std::function<void(ps)> look_ahead_;
  bool has_inputs_;
  symbol symbol_ = symbol::none;
  stage stage_ = stage::idle;
  bool wire_is_open_ = false;  // a TWI that is switched off sends no STOP
  avr_cycle_count_t raised_at_ = 0;
  unsigned told_hertz_ = 0;
};

}  // namespace avr_runner
