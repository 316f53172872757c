// Watches a run and says which rules it breaks.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/transaction.h"
#include "testbench/engine/meters/supply_meter.h"
#include "testbench/engine/rules/finding.h"

namespace is31sim::rules {

struct rule_context {
  model::chip_list chips;
  const meters::supply_meter* supply = nullptr;  // hears each fact before the checker does
  std::optional<double> budget_ma;
  std::optional<picoseconds> rise_time;  // from the pull-up and the capacitance, or as given
  std::optional<picoseconds> fall_time;
  bool whole_program = false;  // never-lit applies
  // Where the present transaction or stimulus came from. May walk the stack: ask only when a
  // finding may need it.
  std::function<site()> current_site;
  // For the waveform: each occurrence that is certain when it happens.
  std::function<void(const rule&, picoseconds)> on_occurrence;
};

class checker {
 public:
  explicit checker(rule_context context);
  ~checker();

  std::vector<model::chip_observer*> chip_observers();
  std::vector<model::bus_observer*> bus_observers();

  // For the rules that only the source of traffic can see: buffer-overflow and capture-mismatch.
  void report(std::string_view rule_name, int address, picoseconds time, std::string what);

  // The findings if the run ended now, in order of time; the run may go on afterwards. Every chip
  // must have been advanced to `now`.
  std::vector<finding> findings(picoseconds now, bool cut_short) const;

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::rules
