// What a chip draws from one change until the next, as a function of time. The loads of chips that
// scan in step add up to one.
#pragma once

#include <vector>

#include "models/chips/common/breath_engines.h"
#include "models/chips/common/scan.h"
#include "models/chips/common/status.h"

namespace is31sim::model {

// The LEDs of one running engine.
struct breath_load {
  const breath_engines* engines = nullptr;
  int engine = 0;
  double ma_per_level = 0;
  double mw_per_level = 0;
  row_currents row_ma{};  // at any level but 0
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

  // Raises each row to the highest current that a slot of `clock` begins with before `end`.
  void raise_to_slots(row_currents& highest, const scan_clock& clock, picoseconds end) const;
};

}  // namespace is31sim::model
