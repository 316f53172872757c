// One auto-breath program as a function of its own clock.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "models/i2c/time.h"

namespace is31sim::model {

enum class breath_phase : std::uint8_t { idle, rise, hold, fall, off, finished };

inline constexpr std::uint8_t full_breath_level = 255;

// Lengths are in ticks of scan_timing::breath_tick.
struct breath_program {
  std::array<std::int64_t, 4> phase_ticks{128, 0, 128, 0};  // T1 to T4
  int first_phase = 0;
  int loops = 0;  // 0 is endless
  bool ends_lit = false;

  std::int64_t cycle_ticks() const;
  std::optional<std::int64_t> total_ticks() const;

  struct step {
    breath_phase phase;
    std::uint8_t level;
    std::optional<std::int64_t> ends;  // the tick at which the next step begins
  };
  step step_at(std::int64_t tick) const;

  // The first tick after `tick` at which the level may leave 0 or come to it.
  std::optional<std::int64_t> next_light_change(std::int64_t tick) const;

  // The highest and the lowest level over ticks `first` to `last`, both included.
  std::uint8_t brightest(std::int64_t first, std::int64_t last) const;
  std::uint8_t dimmest(std::int64_t first, std::int64_t last) const;

  // The sum of the levels of all ticks before `tick`.
  std::int64_t level_sum(std::int64_t tick) const;

  bool operator==(const breath_program& other) const;
};

struct breath_sample {
  breath_phase phase = breath_phase::idle;
  std::uint8_t level = 0;
  picoseconds until = never;  // both hold until then
};

struct breath_light {
  bool lit = false;
  picoseconds until = never;
};

}  // namespace is31sim::model
