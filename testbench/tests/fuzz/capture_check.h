// What must hold for any capture: it is refused with an input error, or plays as a proper bus.
#pragma once

#include <cstdlib>
#include <string>

#include "testbench/formats/capture/bus_capture.h"

namespace is31sim::fuzz {

class bus_check final : public model::bus_listener {
 public:
  void on_start(picoseconds time) override { step(time, true, phase::started); }
  void on_address(picoseconds time, int address, bool /*is_read*/, bool /*acknowledged*/) override {
    step(time, phase_ == phase::started && address >= 0 && address <= 0x7f, phase::addressed);
  }
  void on_data(picoseconds time, std::uint8_t /*byte*/, bool /*acknowledged*/) override {
    step(time, phase_ == phase::addressed, phase::addressed);
  }
  void on_stop(picoseconds time, const model::measured_timing& /*timing*/) override {
    step(time, phase_ != phase::idle, phase::idle);
  }
  bool wants_lines() const override { return true; }
  void on_lines(picoseconds time, bool /*scl*/, bool /*sda*/) override { step(time, true, phase_); }

 private:
  enum class phase { idle, started, addressed };

  void step(picoseconds time, bool is_proper, phase next) {
    if (!is_proper || time < now_ || time > model::longest_run + std::chrono::seconds{1}) {
      std::abort();
    }
    now_ = time;
    phase_ = next;
  }

  picoseconds now_{0};
  phase phase_ = phase::idle;
};

inline void check_capture(std::string contents) {
  try {
    capture::capture_options options;
    options.holds_everything = contents.size() % 2 == 0;
    const auto opened = capture::open_capture({"fuzz", std::move(contents)}, options);
    bus_check check;
    check.on_lines(opened->play({&check}), true, true);
    opened->notes();
  } catch (const text::input_error&) {
    return;
  }
}

}  // namespace is31sim::fuzz
