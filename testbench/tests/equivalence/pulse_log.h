// What a chip's pins did, in one form for the models and for the reference.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "testbench/tests/reference/board.h"

namespace is31sim::tests {

struct pulse {
  static constexpr int sw_line = -1;
  static constexpr int intb_line = -2;  // an edge, so of no length; `row` is the new level

  picoseconds start{0};
  picoseconds end{0};
  int row = 0;
  int line = 0;  // a column, or one of the above
  double milliamps = 0;
};

// Returns the first difference, or nothing.
std::string compare_pulses(const std::vector<pulse>& of_model,
                           const std::vector<pulse>& of_reference);

// Knows only what any observer can: the facts, and slot_from().
class model_log final : public model::chip_observer {
 public:
  void before_change(const model::chip_core& chip, picoseconds time) override;
  void on_event(const model::chip_core& chip, const model::chip_event& event) override;
  bool follows_slots() const override { return true; }

  // Those that ended before `time`.
  std::vector<pulse> take(picoseconds time);

  int pulses_cut = 0;

 private:
  std::vector<pulse> pulses_;
  picoseconds seen_until_{0};
};

class reference_log {
 public:
  explicit reference_log(const reference::chip& chip) : chip_(chip) {}

  void look(picoseconds now);
  std::vector<pulse> take(picoseconds time);

 private:
  const reference::chip& chip_;
  std::vector<pulse> pulses_;
  std::uint64_t columns_ = 0;
  bool intb_ = true;
  pulse row_pulse_{{}, {}, -1, pulse::sw_line, 0};
  std::array<pulse, model::max_columns> column_pulses_{};
};

void advance_and_look(reference::board& board, picoseconds time, std::vector<reference_log>& logs);

}  // namespace is31sim::tests
