// What must hold for any capture: it is refused with an input error, or plays as a proper bus.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <string>
#include <vector>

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
    options.wants_every_bus = contents.size() % 3 != 0;
    if (contents.size() % 5 == 0) {
      options.sample_hz = 4e6;
    }
    const auto opened = capture::open_capture({"fuzz", std::move(contents)}, options);
    std::vector<bus_check> checks(std::max<std::size_t>(opened->bus_numbers().size(), 1));
    std::vector<model::bus_listener*> listeners;
    listeners.reserve(checks.size());
    for (bus_check& check : checks) {
      listeners.push_back(&check);
    }
    std::vector<capture::followed_channel> pins;
    if (opened->channels().size() > 2) {
      pins.push_back({2, true, [](picoseconds /*time*/, bool /*level*/) {}});
    }
    checks[0].on_lines(opened->play(listeners, pins), true, true);
    opened->notes();
  } catch (const text::input_error&) {
    return;
  }
}

}  // namespace is31sim::fuzz
