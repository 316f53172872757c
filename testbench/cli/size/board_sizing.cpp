#include "testbench/cli/size/board_sizing.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/engine/rules/thresholds.h"
#include "testbench/support/text/safe_values.h"
#include "testbench/support/text/units.h"

namespace is31sim::sizing {
namespace {

// An exposure of n flashes and a bit catches n or n + 1, so its rows differ by 1/(n + 1).
constexpr int flashes_for_little_banding = 10;

std::vector<scan_figures> scans_of(const model::chip_setup& chip, double step_ma,
                                   double ripple_volts) {
  std::vector<scan_figures> scans;
  const model::part_info& part = model::info(chip.id);
  for (int code = 0; code < static_cast<int>(part.pwm_modes.size()); ++code) {
    const model::scan_timing timing = model::timing_for(part, code, chip.corner);
    const double nominal_hz = model::nominal_pwm_hz(part, code);
    // A pulse of duty d takes I T d (1 - d) more than its slot's mean, which is most at a half.
    const double coulombs = step_ma / 1000 * model::to_seconds(timing.slot()) / 4;
    scans.push_back({nominal_hz, 1 / model::to_seconds(timing.frame()),
                     nominal_hz < rules::audible_below_hz, timing.slot(),
                     flashes_for_little_banding * timing.frame(), coulombs / ripple_volts});
  }
  return scans;
}

void check_power(board_sizing& sized) {
  if (sized.typical.broken && !sized.typical.can_fit()) {
    const auto& rext = sized.typical.rext;
    const auto stuck = std::find_if(
        rext.begin(), rext.end(), [](const fitting_rext& each) { return each.limit.has_value(); });
    const binding_limit limit = stuck != rext.end()
                                    ? *stuck->limit
                                    : sized.typical.pwm.limit.value_or(*sized.typical.broken);
    double idle_ma = 0;
    for (const chip_load& load : sized.typical.loads) {
      idle_ma += load.quiescent_ma;
    }
    const std::string cause =
        limit.what == binding_limit::kind::budget
            ? fmt::format("The chips draw {} with every LED off.", text::format_milliamps(idle_ma))
            : fmt::format("The ambient is {:g} °C.",
                          sized.chips[limit.chip].config.ambient_celsius);
    sized.unmet.push_back(
        {limit_name(limit), fmt::format("No REXT, GCC or PWM value lights every LED within {}. {}",
                                        sized.describe(limit), cause)});
  }
  for (const model::chip_setup& chip : sized.chips) {
    const double least = sized.typical.least_vcc_volts[chip.index];
    const double most = model::info(chip.id).max_vcc_volts;
    if (chip.vcc_volts() < least - 1e-9) {
      sized.unmet.push_back(
          {"headroom",
           fmt::format("{} has a VCC of {:g} V, and its LEDs' Vf needs {:.3g} V{}.", chip.name,
                       chip.vcc_volts(), text::rounded_up(least),
                       least > most ? fmt::format(", past the part's {:g} V", most) : "")});
    }
  }
}

std::string why_too_slow(const bus_sizing& bus, double frames_per_s) {
  const clocked_bus& fastest = bus.standard.back();
  if (fastest.frames_per_s >= frames_per_s) {
    return "No pull-up suits a clock that would give it; cut the bus's capacitance.";
  }
  return fmt::format("{} holds it to {}, which gives {:.3g}; spread the chips over more buses.",
                     bus.slowest_device, text::format_hertz(bus.max_clock_hz),
                     text::rounded_down(fastest.frames_per_s.value_or(frames_per_s)));
}

void check_bus(const bus_sizing& bus, board_sizing& sized) {
  const clocked_bus& given = bus.as_given;
  const std::string clock = text::format_hertz(given.clock_hz);
  const auto add = [&](const char* limit, const std::string& why) {
    sized.unmet.push_back({limit, fmt::format("Bus {} {}", bus.spec.number, why)});
  };
  if (given.clock_hz > bus.max_clock_hz) {
    add("bus-clock", fmt::format("cannot run at {}: {} holds it to {}.", clock, bus.slowest_device,
                                 text::format_hertz(bus.max_clock_hz)));
  } else if (bus.spec.capacitance_farads && !bus.has_pull_up_for(given)) {
    add("pull-up",
        fmt::format("has no pull-up that suits {}: the rise time needs {} or less, and the sink "
                    "current {} or more. Cut its capacitance to {:.3g} pF.",
                    clock, text::format_ohms(given.max_pull_up_ohms(*bus.spec.capacitance_farads)),
                    text::format_ohms(given.min_pull_up_ohms),
                    text::rounded_down(given.max_pull_up_ohms(1e-12) / given.min_pull_up_ohms)));
  }

  const std::optional<double> rate = sized.wanted.frames_per_s;
  if (!rate || !given.frames_per_s ||
      (*given.frames_per_s >= *rate && given.clock_hz <= bus.max_clock_hz)) {
    return;
  }
  if (const clocked_bus* needed = bus.clock_for(*rate); needed == nullptr) {
    add("frame-rate",
        fmt::format("cannot carry {:g} frames a second. {}", *rate, why_too_slow(bus, *rate)));
  } else if (bus.clock_is_given() && *given.frames_per_s < *rate) {
    add("frame-rate", fmt::format("cannot carry {:g} frames a second at its clock of {}; {} would.",
                                  *rate, clock, text::format_hertz(needed->clock_hz)));
  }
}

}  // namespace

double board_sizing::step_ma(int chip) const {
  return typical.loads[chip].peak_ma - typical.loads[chip].quiescent_ma;
}

bool board_sizing::has_gcc(int chip) const {
  return model::info(chips[chip].id).has(model::register_kind::global_current);
}

std::string board_sizing::describe(const binding_limit& limit) const {
  const model::chip_setup& chip = chips[limit.chip];
  const model::part_info& part = model::info(chip.id);
  if (limit.what == binding_limit::kind::budget) {
    return "the budget of " + text::format_milliamps(budget_ma.value_or(0));
  }
  if (limit.what == binding_limit::kind::temperature) {
    return fmt::format("{}'s junction limit of {:g} °C", chip.name, part.max_junction_celsius);
  }
  return part.min_rext_ohms > 0
             ? fmt::format("the {}'s least REXT", part.number)
             : fmt::format("the {}'s {:.3g} mA a pulse", part.number, rules::highest_cell_ma(part));
}

std::string limit_name(const binding_limit& limit) {
  constexpr const char* names[] = {"budget", "temperature", "current"};
  return names[static_cast<int>(limit.what)];
}

board_sizing size_board(const board_spec& board, const wishes& wanted) {
  board_sizing sized;
  sized.wanted = wanted;
  sized.budget_ma = board.budget_ma;
  sized.chips = setups_of(board);
  sized.typical = size_power(sized.chips, current_corner::typical, board.budget_ma);
  sized.worst = size_power(sized.chips, current_corner::maximum, board.budget_ma);
  for (const model::chip_setup& chip : sized.chips) {
    sized.scans.push_back(scans_of(chip, sized.step_ma(chip.index), wanted.ripple_volts));
  }
  sized.buses = size_buses(board, sized.chips);
  check_power(sized);
  for (const bus_sizing& bus : sized.buses) {
    check_bus(bus, sized);
  }
  return sized;
}

}  // namespace is31sim::sizing
