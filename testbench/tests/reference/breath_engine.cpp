#include "testbench/tests/reference/breath_engine.h"

#include <algorithm>

namespace is31sim::reference {
namespace {

// The datasheet's 64-step gamma table.
constexpr std::array<int, 64> gamma_steps = {
    0,   1,   2,   3,   4,   5,   6,   7,   8,   10,  12,  14,  16,  18,  20,  22,
    24,  26,  29,  32,  35,  38,  41,  44,  47,  50,  53,  57,  61,  65,  69,  73,
    77,  81,  85,  89,  94,  99,  104, 109, 114, 119, 124, 129, 134, 140, 146, 152,
    158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255};

std::uint8_t ramp_level(int step) {
  return step == 127 ? 255 : (gamma_steps[step / 2] + gamma_steps[(step + 1) / 2]) / 2;
}

}  // namespace

int gamma_level(int step) { return gamma_steps.at(step); }

void breath_engine::start(const program& registers) {
  *this = {};
  registers_ = registers;
  phase_ = registers[2] >> 4 & 3;
  loops_left_ = (registers[2] & 0x0f) << 8 | registers[3];
  skip_empty_phases();
}

bool breath_engine::tick() {
  if (stopped_ || ++ticks_ < ticks_in(phase_)) {
    return false;
  }
  if (phase_ == fall && loops_left_ > 0 && --loops_left_ == 0) {
    looped_out_ = true;
  }
  stopped_ = looped_out_ && phase_ == (ends_lit() ? rise : fall);
  ticks_ = 0;
  phase_ = (phase_ + 1) % 4;
  skip_empty_phases();
  return stopped_;
}

std::uint8_t breath_engine::level() const {
  if (stopped_) {
    return ends_lit() ? 255 : 0;
  }
  if (phase_ == hold || phase_ == off) {
    return phase_ == hold ? 255 : 0;
  }
  const int step = ticks_ * 128 / ticks_in(phase_);
  return ramp_level(phase_ == rise ? step : 127 - step);
}

int breath_engine::ticks_in(int which) const {
  const int fields = registers_[which / 2];
  if (which == rise || which == fall) {
    return 128 << (fields >> 5);
  }
  const int code = std::min(fields >> 1 & 0x0f, which == hold ? 8 : 10);
  return code == 0 ? 0 : 64 << code;
}

void breath_engine::skip_empty_phases() {
  while (ticks_in(phase_) == 0) {
    phase_ = (phase_ + 1) % 4;
  }
}

}  // namespace is31sim::reference
