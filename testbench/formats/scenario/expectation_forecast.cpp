#include "testbench/formats/scenario/expectation_forecast.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <memory>
#include <numeric>
#include <vector>

#include "models/chips/common/chip_outlook.h"

namespace is31sim::scenario {
namespace {

using model::current_range;
using model::to_seconds;

// A shorter time is not worth a forecast, and is looked through.
constexpr picoseconds least_gain = std::chrono::microseconds{100};

// The chips that an expectation is about.
class joint_outlook {
 public:
  explicit joint_outlook(const expectation_check& check) {
    for (const model::chip_core* chip : check.simulated.chips()) {
      if (check.expected.chip.value_or(chip->setup().index) == chip->setup().index) {
        chips.push_back(chip);
        outlooks.push_back(chip->outlook());
      }
    }
  }

  picoseconds next_step(picoseconds time) const {
    picoseconds next = model::never;
    for (const auto& outlook : outlooks) {
      next = std::min(next, outlook->next_step(time));
    }
    return next;
  }

  picoseconds period() const {
    std::int64_t joint = 1;
    for (const auto& outlook : outlooks) {
      const picoseconds own = outlook->period();
      const std::int64_t factor = joint / std::gcd(joint, own.count());
      if (factor > model::never / own) {
        return model::never;
      }
      joint = factor * own.count();
    }
    return picoseconds{joint};
  }

  current_range supply(picoseconds from, picoseconds to) const {
    current_range sum;
    for (const auto& outlook : outlooks) {
      const current_range own = outlook->supply(from, to);
      sum.lowest_ma += own.lowest_ma;
      sum.highest_ma += own.highest_ma;
    }
    return sum;
  }

  bool plays_effects(picoseconds now) const {
    return std::any_of(chips.begin(), chips.end(), [now](const model::chip_core* chip) {
      return chip->effect_at(now).until != model::never;
    });
  }

  std::vector<const model::chip_core*> chips;
  std::vector<std::unique_ptr<model::chip_outlook>> outlooks;
};

double hottest_celsius(const model::chip_core& chip, picoseconds from, picoseconds to) {
  return chip.setup().junction_celsius(chip.highest_supply(from, to).power_mw);
}

// False only if the expectation fails at every moment between two times, both included. Spans are
// asked about in order: all before `from` has been ruled out.
using span_test = std::function<bool(picoseconds from, picoseconds to)>;

span_test test_of_supply(const expectation& expected, const joint_outlook& board) {
  return [&](picoseconds from, picoseconds to) {
    const current_range range = board.supply(from, to);
    return expected.figure.may_hold(range.lowest_ma, range.highest_ma);
  };
}

span_test test_of_leds(const expectation& expected, const joint_outlook& board) {
  const model::chip_core& chip = *board.chips.front();
  return [&, leds = fitted_leds(expected.leds, chip)](picoseconds from, picoseconds to) {
    return std::all_of(leds.begin(), leds.end(), [&](int led) {
      const current_range range = board.outlooks.front()->led(led, from, to);
      if (expected.about == expectation::subject::led_current) {
        return expected.figure.may_hold(range.lowest_ma, range.highest_ma);
      }
      const bool is_shorted = chip.load(led).fault == led_fault::shorted;
      return expected.about == expectation::subject::led_on ? range.highest_ma > 0 && !is_shorted
                                                            : range.lowest_ma <= 0 || is_shorted;
    });
  };
}

// For a highest value so far, which can only rise from `present`.
template <typename Highest>
span_test test_of_record(const comparison& figure, double present, Highest highest) {
  return [&figure, present, highest](picoseconds from, picoseconds to) {
    return figure.may_hold(present, std::max(present, highest(from, to)));
  };
}

span_test test_of_junction(const expectation& expected, const joint_outlook& board) {
  double present = std::numeric_limits<double>::lowest();
  for (const model::chip_core* chip : board.chips) {
    present = std::max(present, chip->setup().junction_celsius(chip->max_power_mw()));
  }
  return test_of_record(expected.figure, present, [&](picoseconds from, picoseconds to) {
    double hottest = std::numeric_limits<double>::lowest();
    for (const model::chip_core* chip : board.chips) {
      hottest = std::max(hottest, hottest_celsius(*chip, from, to));
    }
    return hottest;
  });
}

span_test test_of_max_or_peak(const expectation_check& check, const joint_outlook& board) {
  const bool is_max = check.expected.about == expectation::subject::max;
  const auto figure_of = [is_max](const supply_current& all) {
    return is_max ? all.max_ma : all.peak_ma;
  };
  if (!check.expected.chip) {
    return test_of_record(check.expected.figure, figure_of(check.simulated.supply()),
                          [&check, figure_of](picoseconds /*from*/, picoseconds to) {
                            return figure_of(check.simulated.supply_by(to));
                          });
  }
  const model::chip_core& chip = *board.chips.front();
  return test_of_record(check.expected.figure, figure_of(chip.supply()),
                        [&, is_max](picoseconds from, picoseconds to) {
                          return is_max ? chip.highest_supply(from, to).average_ma
                                        : board.outlooks.front()->peak_ma(to);
                        });
}

// The charge grows from `from` at a rate within the supply's range, which bounds the mean over a
// short span. It also stays near its trend, which bounds it over a long one.
span_test test_of_mean(const expectation& expected, const joint_outlook& board, picoseconds now) {
  constexpr double rounding = 1e-9;
  double drawn = 0;
  model::chip_outlook::supply_trend trend;
  for (std::size_t index = 0; index < board.chips.size(); ++index) {
    drawn += board.chips[index]->supply().mean_ma * to_seconds(now);
    const auto own = board.outlooks[index]->trend();
    trend.mean_ma += own.mean_ma;
    trend.swing += own.swing;
  }
  return [&expected, &board, drawn, trend](picoseconds from, picoseconds to) {
    double charge = drawn;
    double early_error = 0;
    double late_error = 0;
    for (const auto& outlook : board.outlooks) {
      charge += outlook->charge(from);
      early_error += outlook->charge_error(from);
      late_error += outlook->charge_error(to);
    }
    // Between its two ends, each bound on the mean only rises or only falls.
    const auto bound = [&](double sign, double rate_ma, double swing) {
      const double early = charge + sign * (early_error + swing);
      const double late = charge + sign * (late_error + swing) + rate_ma * to_seconds(to - from);
      const double outer = std::max(sign * early / to_seconds(from), sign * late / to_seconds(to));
      return sign * outer * (1 + sign * rounding);
    };
    const current_range range = board.supply(from, to);
    return expected.figure.may_hold(
        std::max(bound(-1, range.lowest_ma, 0), bound(-1, trend.mean_ma, trend.swing)),
        std::min(bound(1, range.highest_ma, 0), bound(1, trend.mean_ma, trend.swing)));
  };
}

// While nothing reaches the board a finding comes to stay, so the end of a span tells for all of
// it. But a hot chip may cool again, and the rules about light wait for the chip's first.
span_test test_of_finding(const expectation_check& check, const joint_outlook& board) {
  const rule_target& wanted = check.expected.finding;
  return [&](picoseconds from, picoseconds to) {
    for (std::size_t index = 0; index < board.chips.size(); ++index) {
      const model::chip_core& chip = *board.chips[index];
      if (!chip.first_light() && board.outlooks[index]->supply(from, to).highest_ma >
                                     chip.supply_at(chip.now()).average_ma) {
        return true;
      }
      if (wanted.rule->name == "over-temperature" && chip.is_breathing() &&
          hottest_celsius(chip, from, to) > chip.part().max_junction_celsius - 1e-6) {
        return true;
      }
    }
    const std::vector<rules::finding> findings = check.simulated.findings_by(to, check.ending);
    return std::any_of(findings.begin(), findings.end(), [&](const rules::finding& found) {
      return wanted.covers(found, check.simulated.board());
    });
  };
}

// Spans double while they can be ruled out, and halve while they cannot. Most waits fail at once or
// to the end, so the shortest is tried first, and then the longest.
template <typename Shortest>
picoseconds last_sure_failure(const span_test& may_hold, picoseconds now, picoseconds last,
                              Shortest end_of_shortest) {
  picoseconds cleared = now;
  picoseconds span{0};
  while (cleared < last && !simulation::stop_is_requested()) {
    const picoseconds from = cleared + picoseconds{1};
    const picoseconds nearest = std::min(end_of_shortest(from), last);
    const picoseconds to = std::max(nearest, cleared + std::min(span, last - cleared));
    const picoseconds length = to - cleared;
    if (!may_hold(from, to)) {
      span = cleared == now && to == nearest ? last : model::saturating_add(length, length);
      cleared = to;
    } else if (to == nearest) {
      break;
    } else {
      span = length / 2;
    }
  }
  return cleared;
}

picoseconds forecast_until(const expectation_check& check, picoseconds last, bool ends_the_wait) {
  using subject = expectation::subject;
  const expectation& expected = check.expected;
  const picoseconds now = check.simulated.now();
  const joint_outlook board(check);

  // For what moves only with the steps, and has shown all that it can after one period.
  const auto by_steps = [&](const span_test& may_hold) {
    const picoseconds repeats = std::min(last, model::saturating_add(now, board.period()));
    const picoseconds cleared = last_sure_failure(may_hold, now, repeats, [&](picoseconds from) {
      return board.next_step(from) - picoseconds{1};
    });
    return cleared == repeats ? last : cleared;
  };
  const auto by_time = [&](const span_test& may_hold) {
    return last_sure_failure(may_hold, now, last, [](picoseconds from) {
      return model::saturating_add(from, least_gain);
    });
  };
  // A chip passes a long time of effects out of order, which moves these figures a little. So that
  // a wait ends at the very step that meets it, only one that nothing can meet is cut short.
  const auto by_slots = [&](const span_test& may_hold) {
    if (!board.plays_effects(now)) {
      return by_time(may_hold);
    }
    return ends_the_wait && by_time(may_hold) == last ? last : now;
  };

  switch (expected.about) {
    case subject::supply:
      return by_steps(test_of_supply(expected, board));
    case subject::led_on:
    case subject::led_off:
    case subject::led_current:
      return by_steps(test_of_leds(expected, board));
    case subject::junction:
      return by_steps(test_of_junction(expected, board));
    case subject::max:
      return by_steps(test_of_max_or_peak(check, board));
    case subject::peak:
      return by_slots(test_of_max_or_peak(check, board));
    case subject::mean:
      return by_slots(test_of_mean(expected, board, now));
    case subject::finding:
      return by_time(test_of_finding(check, board));
    case subject::read:
    case subject::nack:
    case subject::update:
    case subject::pin:
    case subject::led_breathing:
      break;  // only traffic or a chip's event changes these
  }
  return last;
}

}  // namespace

picoseconds expectation_forecast::fails_until(const expectation_check& check,
                                              picoseconds quiet_until) {
  const picoseconds now = check.simulated.now();
  const picoseconds last = std::min(deadline_, quiet_until) - picoseconds{1};
  if (last - now < least_gain || looks_to_next_-- > 0) {
    return now;
  }
  const picoseconds cleared = forecast_until(check, last, quiet_until >= deadline_);
  const bool has_gained = cleared == last || cleared - now > 100 * least_gain;
  pause_ = has_gained ? 0 : 2 * pause_ + 1;
  looks_to_next_ = pause_;
  return cleared;
}

}  // namespace is31sim::scenario
