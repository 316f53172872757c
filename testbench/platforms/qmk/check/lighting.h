// QMK's driver at work on a simulated board.
#pragma once

#include <array>
#include <exception>
#include <list>
#include <optional>
#include <string>

#include "testbench/engine/simulation/simulation.h"
#include "testbench/platforms/qmk/check/keyboard.h"
#include "testbench/platforms/qmk/check/loaded_library.h"

namespace is31sim::qmk {

class lighting {
 public:
  // Starts the driver of each half.
  lighting(const keyboard& lit, simulation& board);

  // On every key, through the lightness curve. A matrix of one colour takes the first value.
  void show(std::array<int, 3> values);

  // About the first transfer that outlasted the driver's timeout; empty if none has.
  const std::string& timeout() const { return timeout_; }

 private:
  struct half {
    half(lighting& whole, int number);

    lighting& owner;
    int bus;
    loaded_library library;
    is31sim_qmk_host host{};
  };

  int transmit(int bus, int address, const std::uint8_t* data, int length, int timeout_ms);
  void write_pin(int bus, const std::string& pin, bool level);
  // No exception may pass through the driver's C, so one is kept until that has returned.
  template <typename Call>
  static int for_driver(void* self, Call call);
  void throw_kept() const;

  const keyboard& keyboard_;
  simulation& board_;
  std::list<half> halves_;
  std::exception_ptr kept_;
  std::string timeout_;
};

}  // namespace is31sim::qmk
