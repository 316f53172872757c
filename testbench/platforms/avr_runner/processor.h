// simavr's processor, with its faults put right, and its cycles as time.
#pragma once

#include <sim_avr.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/platforms/avr_runner/bus_client.h"

namespace avr_runner {

// The peripherals of one kind, as simavr's own structure, which begins with its avr_io_t.
template <typename Peripheral>
std::vector<Peripheral*> peripherals(const avr_t* avr, std::string_view kind) {
  std::vector<Peripheral*> found;
  for (avr_io_t* each = avr->io_port; each != nullptr; each = each->next) {
    if (each->kind == kind) {
      found.push_back(reinterpret_cast<Peripheral*>(each));
    }
  }
  return found;
}

std::string hex(unsigned number);

class processor {
 public:
  // Throws std::runtime_error for an unknown name, or for contents that do not fit.
  processor(const std::string& name, std::uint32_t hertz, const std::string& flash,
            std::string eeprom, bus_client& bus);
  processor(const processor&) = delete;

  avr_t* avr() const { return avr_; }
  unsigned word_at(unsigned address) const {
    return avr_->flash[address] | avr_->flash[address + 1] << 8U;
  }

  ps time_at(avr_cycle_count_t cycle) const;
  ps now() const { return time_at(avr_->cycle); }
  avr_cycle_count_t cycles_until(ps time) const;  // at least 1

  // In place of simavr's own handlers, since it would only add to them.
  void take_register(unsigned address, avr_io_write_t write, void* context);
  void reset_clock();

  // Tells is31sim the call stack, if that has changed and can be turned into lines.
  void name_site();
  void enable_sites() { names_sites_ = true; }
  void forget_calls() { calls_.clear(); }
  bool is_in_interrupt() const { return avr_->interrupts.running_ptr > 0; }

  void note(const std::string& remark) { bus_.tell("note " + remark); }
  [[noreturn]] void crash(const std::string& what);

 private:
  struct call {
    unsigned stack_pointer;  // before it
    unsigned from;
  };

  void make_core(const std::string& name);
  void replace_usb();
  void connect_uarts();
  void watch_interrupts();
  void watch_clock_prescaler();
  void on_stack_pointer(std::uint8_t low);
  void on_interrupt(unsigned vector);
  void on_log(const char* format, va_list arguments);
  unsigned stack_pointer() const { return avr_->data[R_SPL] | avr_->data[R_SPH] << 8U; }
  void divide_clock(unsigned power);

  bus_client& bus_;
  avr_t* avr_ = nullptr;
  std::uint32_t oscillator_hz_;
  ps time_base_ = 0;  // at the last change of the clock
  avr_cycle_count_t cycle_base_ = 0;
  avr_cycle_count_t prescaler_open_until_ = 0;
  bool names_sites_ = false;
  bool has_read_beyond_ram_ = false;
  std::vector<call> calls_;
  std::vector<unsigned> site_, named_site_;
};

}  // namespace avr_runner
