// What a chip draws from one change until the next, as a function of time. The loads of chips that
// scan in step add up to one.
#pragma once

#include <vector>

#include "models/chips/common/breath_engines.h"
#include "models/chips/common/scan.h"
#include "models/chips/common/status.h"

namespace is31sim::model {

// A chip whose frames play, fade or blink. It answers for all of its current.
class effect_load {
 public:
  virtual supply_level highest_supply(picoseconds from, picoseconds to) const = 0;
  virtual void raise_to_slots(row_currents& highest, const scan_clock& clock,
                              picoseconds end) const = 0;

 protected:
  ~effect_load() = default;
};

// The LEDs of one running engine, or of a chip's effects. Such a chip scans alone.
struct breath_load {
  const breath_engines* engines = nullptr;
  int engine = 0;
  double ma_per_level = 0;
  double mw_per_level = 0;
  row_currents row_ma{};  // at any level but 0
  const effect_load* effects = nullptr;
};

// What the slots that start before `until` begin with.
struct lit_rows {
  row_currents ma{};
  picoseconds until = never;
};

struct supply_load {
  supply_level steady;
  row_currents row_ma{};  // of the LEDs in `steady`
  std::vector<breath_load> breathing;

  void add(const supply_load& other);

  // Between two times, both included, with each engine at its actual level.
  double highest_ma(picoseconds from, picoseconds to) const;
  double highest_mw(picoseconds from, picoseconds to) const;
  double mw_at_full_level() const;  // which the engines may never reach together

  // Quick, and never below highest_ma(); infinite for effects.
  double ceiling_ma(picoseconds from, picoseconds to) const;

  // Effects promise none of these three.
  picoseconds cycle() const;                      // after which the levels repeat
  picoseconds next_step(picoseconds time) const;  // until which they hold
  lit_rows rows_at(picoseconds time) const;

  // Raises each row to the highest current that a slot of `clock` begins with before `end`.
  void raise_to_slots(row_currents& highest, const scan_clock& clock, picoseconds end) const;
};

}  // namespace is31sim::model
