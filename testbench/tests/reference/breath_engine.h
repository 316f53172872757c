#pragma once

#include <array>
#include <cstdint>

namespace is31sim::reference {

int gamma_level(int step);  // of the datasheets' 64

// One auto-breath engine, as the counters that a chip would have.
class breath_engine {
 public:
  using program = std::array<std::uint8_t, 4>;  // its registers

  void start(const program& registers);
  // Returns whether the engine stopped on this tick.
  bool tick();
  std::uint8_t level() const;

 private:
  enum phase { rise, hold, fall, off };

  int ticks_in(int which) const;
  bool ends_lit() const { return registers_[2] >> 6 == 1; }
  void skip_empty_phases();

  program registers_{};
  int phase_ = rise;
  int ticks_ = 0;  // in this phase
  int loops_left_ = 0;
  bool looped_out_ = false;
  bool stopped_ = false;
};

}  // namespace is31sim::reference
