#include "models/chips/common/supply_load.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

namespace is31sim::model {
namespace {

// After this long the engines' levels repeat.
picoseconds joint_cycle(const std::vector<breath_load>& loads) {
  std::int64_t joint = 1;
  for (const breath_load& load : loads) {
    const picoseconds own = load.engines->cycle(load.engine);
    const std::int64_t factor = joint / std::gcd(joint, own.count());
    if (factor > never / own) {
      return never;
    }
    joint = factor * own.count();
  }
  return picoseconds{joint};
}

// Finds the highest weighted sum of the engines' levels. It halves the time, and drops each part
// that could not win even if every engine were at its brightest in it.
class summit_search {
 public:
  summit_search(const std::vector<breath_load>& loads, double breath_load::*weight)
      : loads_(loads), weight_(weight) {}

  double highest(picoseconds from, picoseconds to) {
    if (loads_.size() <= 1 || from >= to) {
      return span_of(from, to).ceiling;
    }
    search(span_of(from, std::min(to, saturating_add(from, joint_cycle(loads_)))));
    return best_;
  }

 private:
  struct span {
    picoseconds from;
    picoseconds to;
    double ceiling;
  };

  span span_of(picoseconds from, picoseconds to) const {
    double sum = 0;
    for (const breath_load& load : loads_) {
      sum += load.*weight_ * load.engines->brightest(load.engine, from, to);
    }
    return {from, to, sum};
  }

  // NOLINTNEXTLINE(misc-no-recursion): each call halves the span
  void search(const span& whole) {
    if (whole.ceiling <= best_) {
      return;
    }
    double sum = 0;
    picoseconds next = never;
    for (const breath_load& load : loads_) {
      const breath_sample sample = load.engines->sample(load.engine, whole.from);
      sum += load.*weight_ * sample.level;
      next = std::min(next, sample.until);
    }
    best_ = std::max(best_, sum);
    if (next > whole.to || next == never || whole.ceiling <= best_) {
      return;
    }
    const picoseconds middle = next + (whole.to - next) / 2;
    span first = span_of(next, middle);
    span second = span_of(std::min(middle + picoseconds{1}, whole.to), whole.to);
    if (second.ceiling > first.ceiling) {
      std::swap(first, second);
    }
    search(first);
    search(second);
  }

  const std::vector<breath_load>& loads_;
  double breath_load::*weight_;
  double best_ = 0;
};

void add_rows(row_currents& sum, const row_currents& more) {
  for (int row = 0; row < max_rows; ++row) {
    sum[row] += more[row];
  }
}

void raise_to_steady_slots(row_currents& highest, const row_currents& row_ma,
                           const scan_clock& clock, picoseconds end) {
  const int rows = clock.timing.rows;
  picoseconds start = clock.origin;
  for (int count = 0, row = clock.first_row; count < rows && start < end; ++count) {
    highest[row] = std::max(highest[row], row_ma[row]);
    row = row + 1 == rows ? 0 : row + 1;
    start += clock.timing.slot();
  }
}

const effect_load* effects_among(const std::vector<breath_load>& loads) {
  return loads.empty() ? nullptr : loads.front().effects;
}

bool some_row_is_above(const row_currents& row_ma, const row_currents& highest, int rows) {
  return !std::equal(row_ma.begin(), row_ma.begin() + rows, highest.begin(), std::less_equal<>{});
}

}  // namespace

void supply_load::add(const supply_load& other) {
  steady.add(other.steady);
  add_rows(row_ma, other.row_ma);
  breathing.insert(breathing.end(), other.breathing.begin(), other.breathing.end());
}

double supply_load::highest_ma(picoseconds from, picoseconds to) const {
  if (const effect_load* effects = effects_among(breathing)) {
    return effects->highest_supply(from, to).average_ma;
  }
  return steady.average_ma + summit_search{breathing, &breath_load::ma_per_level}.highest(from, to);
}

double supply_load::highest_mw(picoseconds from, picoseconds to) const {
  if (const effect_load* effects = effects_among(breathing)) {
    return effects->highest_supply(from, to).power_mw;
  }
  return steady.power_mw + summit_search{breathing, &breath_load::mw_per_level}.highest(from, to);
}

double supply_load::ceiling_ma(picoseconds from, picoseconds to) const {
  if (effects_among(breathing) != nullptr) {
    return std::numeric_limits<double>::infinity();
  }
  double sum = steady.average_ma;
  for (const breath_load& load : breathing) {
    sum += load.ma_per_level * load.engines->brightest(load.engine, from, to);
  }
  return sum;
}

double supply_load::mw_at_full_level() const {
  if (effects_among(breathing) != nullptr) {
    return highest_mw({}, longest_run);
  }
  double sum = steady.power_mw;
  for (const breath_load& load : breathing) {
    sum += load.mw_per_level * full_breath_level;
  }
  return sum;
}

picoseconds supply_load::cycle() const {
  return effects_among(breathing) != nullptr ? never : joint_cycle(breathing);
}

picoseconds supply_load::next_step(picoseconds time) const {
  if (effects_among(breathing) != nullptr) {
    return time;
  }
  picoseconds next = never;
  for (const breath_load& load : breathing) {
    next = std::min(next, load.engines->sample(load.engine, time).until);
  }
  return next;
}

lit_rows supply_load::rows_at(picoseconds time) const {
  if (effects_among(breathing) != nullptr) {
    return {{}, time};
  }
  lit_rows rows{row_ma};
  for (const breath_load& load : breathing) {
    const breath_light light = load.engines->light(load.engine, time);
    if (light.lit) {
      add_rows(rows.ma, load.row_ma);
    }
    rows.until = std::min(rows.until, light.until);
  }
  return rows;
}

// A slot's first current depends only on which engines are lit, so this goes from one such set to
// the next.
void supply_load::raise_to_slots(row_currents& highest, const scan_clock& clock,
                                 picoseconds end) const {
  if (breathing.empty()) {
    raise_to_steady_slots(highest, row_ma, clock, end);
    return;
  }
  if (const effect_load* effects = effects_among(breathing)) {
    effects->raise_to_slots(highest, clock, end);
    return;
  }
  const int rows = clock.timing.rows;
  row_currents all_lit = row_ma;
  for (const breath_load& load : breathing) {
    add_rows(all_lit, load.row_ma);
  }
  picoseconds news_until = clock.origin;  // a whole cycle after it, nothing new can come
  for (picoseconds time = clock.origin; time < end && some_row_is_above(all_lit, highest, rows);) {
    if (time > news_until && time - news_until >= joint_cycle(breathing)) {
      return;
    }
    const lit_rows lit = rows_at(time);
    const picoseconds until = std::min(lit.until, end);
    raise_to_steady_slots(highest, lit.ma, clock.from(time), until);
    if (some_row_is_above(lit.ma, highest, rows)) {
      // Shorter than a frame: its next turn may meet the rows that this one missed.
      news_until = until;
    }
    time = until;
  }
}

}  // namespace is31sim::model
