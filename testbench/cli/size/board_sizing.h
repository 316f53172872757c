// All that `is31sim size` works out for a board.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbench/cli/size/bus_sizing.h"
#include "testbench/cli/size/power_sizing.h"

namespace is31sim::sizing {

struct wishes {
  std::optional<double> frames_per_s;
  double ripple_volts = 0.05;
};

// A chip at one of its PWM settings, with its oscillator as the board gives it.
struct scan_figures {
  double nominal_hz = 0;
  double flash_hz = 0;  // of each LED
  bool is_audible = false;
  picoseconds slot{0};
  picoseconds shortest_exposure{0};
  double capacitance_farads = 0;
};

struct unmet_wish {
  std::string limit;  // as the JSON names it
  std::string why;
};

struct board_sizing {
  wishes wanted;
  std::optional<double> budget_ma;
  std::vector<model::chip_setup> chips;
  power_sizing typical, worst;
  std::vector<std::vector<scan_figures>> scans;  // by chip; the setting at power-on is first
  std::vector<bus_sizing> buses;
  std::vector<unmet_wish> unmet;

  double step_ma(int chip) const;  // from no LED to a whole row, at typical currents
  bool has_gcc(int chip) const;
  std::string describe(const binding_limit& limit) const;  // "the budget of 500 mA"
};

std::string limit_name(const binding_limit& limit);

board_sizing size_board(const board_spec& board, const wishes& wanted);

}  // namespace is31sim::sizing
