// Watches a run and says which rules it breaks.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/bus_segment.h"
#include "models/i2c/transaction.h"
#include "testbench/engine/meters/supply_meter.h"
#include "testbench/engine/rules/finding.h"
#include "testbench/engine/rules/firmware_facts.h"

namespace is31sim::rules {

struct switch_context {
  std::string name;
  std::string_view part;
  int address = 0;
  double max_bus_hz = 0;
  picoseconds shortest_high{0};
};

struct bus_context {
  int number = 0;
  std::optional<picoseconds> rise_time;  // from the pull-up and the capacitance, or as given
  std::optional<picoseconds> fall_time;
  std::vector<switch_context> switches;
  std::optional<double> pull_up_ohms = {};
};

// A channel of a switch on the way to a chip.
struct hop {
  std::string switch_name;
  int switch_address = 0;
  int channel = 0;
  const model::bus_segment* wires = nullptr;
};
using route = std::vector<hop>;  // from the controller on

struct bus_address {
  int bus_index = 0;
  int address = 0;
  model::chip_set chips = 0;  // that are connected there
};

struct rule_context {
  std::vector<bus_context> buses;
  std::vector<route> routes;  // by chip
  model::chip_list chips;
  const meters::supply_meter* supply = nullptr;  // hears each fact before the checker does
  std::optional<double> budget_ma;
  bool whole_program = false;  // never-lit and pin-undriven apply
  firmware_facts firmware;
  // Where a bus's present transaction, or the present stimulus, came from. May walk the stack: ask
  // only when a finding may need it.
  std::function<site(std::optional<int> bus_index)> current_site;
  bookmark_maker make_bookmark;  // empty unless a page is recorded
  // For the waveform: each occurrence that is certain when it happens.
  std::function<void(const rule&, picoseconds)> on_occurrence;
};

class checker {
 public:
  explicit checker(rule_context context);
  ~checker();

  std::vector<model::chip_observer*> chip_observers();
  std::vector<model::bus_observer*> bus_observers();

  firmware_facts& firmware();  // for its runtime to keep true
  void use_bookmarks(bookmark_maker make);

  // For the rules that only the source of traffic can see: address-clash, buffer-overflow and
  // capture-mismatch.
  void report(std::string_view rule_name, const bus_address& about, picoseconds time,
              std::string what, bool is_of_next_transfer = false);
  void report_missing_bus(int number, int address, picoseconds time);

  // The findings if the run ended now, in order of time; the run may go on afterwards. Every chip
  // must have been advanced to `now`.
  std::vector<finding> findings(picoseconds now, bool cut_short) const;

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::rules
