// The IS31FL3731, with frames that power up as 0. Its effects are counters.
#include <algorithm>
#include <array>
#include <utility>

#include "testbench/tests/reference/breath_engine.h"
#include "testbench/tests/reference/registers.h"

namespace is31sim::reference {
namespace {

using namespace std::chrono_literals;

// A timer that stands still while the chip does not scan.
class pausing_timer {
 public:
  void set(picoseconds span) {
    left_ = span;
    due_ = not_due;
  }
  void follow(picoseconds now, bool runs) {
    left_ = due_ != not_due ? due_ - now : left_;
    due_ = runs && left_ != not_due ? now + left_ : not_due;
  }
  picoseconds due() const { return due_; }

 private:
  picoseconds left_ = not_due;
  picoseconds due_ = not_due;
};

class frame_registers final : public registers {
 public:
  void write(std::uint8_t address, std::uint8_t value) override {
    if (address == 0xfd) {
      page_ = value < 8 || value == 0x0b ? value : page_;
    } else if (page_ < 8 && address <= 0xb3) {
      frames_[page_][address] = value;
    } else if (page_ == 0x0b && ((address <= 0x0c && address != 0x07) || address == 0xc2)) {
      write_function(address, value);
    }
  }

  std::uint8_t read(std::uint8_t address) override {
    if (address == 0xfd) {
      return page_;
    }
    if (page_ < 8) {
      return is_enabled() ? 0 : frames_[page_][address];
    }
    return address == 0x07 ? std::exchange(finished_bit_, 0) | frame() : function_[address];
  }

  void reset(bool /*keep_page*/) override { *this = {}; }
  bool is_enabled() const override { return (function_[0x0a] & 1) != 0; }
  bool intb() const override { return intb_rises_ == not_due; }

  cell_drive drive(int row, int column) const override {
    const int led = 16 * row + column;
    const auto bit = [&](int first) {
      return (frames_[frame()][first + led / 8] >> led % 8 & 1) != 0;
    };
    const int blink_code = (function_[0x05] & 0x08) != 0 ? function_[0x05] & 7 : 0;
    const bool blinked_off = blink_code != 0 && blink_ticks_ / blink_code % 2 == 1 && bit(0x12);
    const int pwm = frames_[(function_[0x05] & 0x20) != 0 ? 0 : frame()][0x24 + led];
    return {bit(0x00) && !blinked_off ? pwm * level() / 255 : 0, 1};
  }

  void follow_scan(picoseconds now, const slot_timing* timing) override {
    step_timer_.follow(now, timing != nullptr);
    blink_timer_.follow(now, timing != nullptr);
  }

  picoseconds next_timer() const override {
    return std::min({step_timer_.due(), blink_timer_.due(), intb_rises_});
  }

  void run_timers(picoseconds now, const std::vector<led_fault>& /*faults*/) override {
    intb_rises_ = intb_rises_ == now ? not_due : intb_rises_;
    if (blink_timer_.due() == now) {
      ++blink_ticks_;
      blink_timer_.set(blink_tick);
      blink_timer_.follow(now, true);
    }
    if (step_timer_.due() == now) {
      take_step(now);
      step_timer_.follow(now, true);
    }
  }

 private:
  static constexpr picoseconds blink_tick = 135ms;
  static constexpr int hold_step = 64, dark_step = 129;  // with a fade of 64 steps before each

  // What the frames' timing depends on; -1 for no breath.
  struct program {
    int count = 1, loops = 0, hold = 0, fades = -1, dark = -1;
    auto all() const { return std::array{count, loops, hold, fades, dark}; }
  };

  int mode() const { return function_[0x00] >> 3 & 3; }
  bool has_played_out() const {
    return program_.loops != 0 && frames_done_ >= program_.loops * program_.count;
  }

  int frame() const {
    if (resting_frame_ >= 0) {
      return resting_frame_;
    }
    if (mode() != 1) {
      return mode() == 0 ? function_[0x01] & 7 : 0;
    }
    return (function_[0x00] + frames_done_ % program_.count) % 8;
  }

  int level() const {
    if (step_ == hold_step || step_ == dark_step) {
      return step_ == hold_step ? 255 : 0;
    }
    return gamma_level(step_ < hold_step ? step_ : 128 - step_);
  }

  program wanted_program() const {
    program wanted;
    if (resting_frame_ >= 0 || mode() > 1) {
      return wanted;
    }
    if (mode() == 1) {
      wanted.count = (function_[0x02] & 7) == 0 ? 8 : function_[0x02] & 7;
      wanted.loops = function_[0x02] >> 4 & 7;
    }
    wanted.hold = (function_[0x03] & 63) == 0 ? 64 : function_[0x03] & 63;
    if ((function_[0x09] & 0x10) != 0) {
      wanted.fades = function_[0x08] & 0x77;
      wanted.dark = function_[0x09] & 7;
    }
    return wanted;
  }

  void write_function(int address, std::uint8_t value) {
    const int rising = value & ~function_[address];
    function_[address] = value;
    if (address == 0x05 && (rising & 0x08) != 0) {
      blink_ticks_ = 0;
      blink_timer_.set(blink_tick);
    }
    const bool starts = mode() == 1 && (address == 0x00 || (address == 0x0a && (rising & 1) != 0));
    if (starts || address == 0x00) {
      resting_frame_ = -1;
    }
    if (starts || wanted_program().all() != program_.all()) {
      frames_done_ = starts                ? 0
                     : program_.loops == 0 ? frames_done_ % program_.count
                                           : frames_done_;
      begin_frame();
    }
  }

  void begin_frame() {
    program_ = wanted_program();
    step_ = program_.fades < 0 ? hold_step : 0;
    step_timer_.set(has_played_out() ? 0ms : step_length());
  }

  picoseconds step_length() const {
    if (step_ == hold_step) {
      return program_.hold == 0 ? not_due : picoseconds{11ms} * program_.hold;
    }
    if (step_ == dark_step) {
      return 3500us * (1 << program_.dark);
    }
    return picoseconds{26ms} / 64 *
           (1 << (step_ < hold_step ? program_.fades & 7 : program_.fades >> 4));
  }

  void take_step(picoseconds now) {
    if (!has_played_out() && program_.fades >= 0 && step_ < dark_step) {
      ++step_;
      step_timer_.set(step_length());
      return;
    }
    ++frames_done_;
    if (has_played_out()) {
      resting_frame_ = (function_[0x00] + program_.count) % 8;
      finished_bit_ = 0x10;
      intb_rises_ = now + 7ms;
    }
    begin_frame();
  }

  std::array<std::array<std::uint8_t, 256>, 8> frames_{};
  std::array<std::uint8_t, 256> function_{};
  int page_ = 0;

  program program_;
  int frames_done_ = 0;
  int step_ = hold_step;
  int resting_frame_ = -1;
  pausing_timer step_timer_;
  int blink_ticks_ = 0;
  pausing_timer blink_timer_;
  std::uint8_t finished_bit_ = 0;
  picoseconds intb_rises_ = not_due;
};

}  // namespace

std::unique_ptr<registers> make_frame_registers() { return std::make_unique<frame_registers>(); }

}  // namespace is31sim::reference
