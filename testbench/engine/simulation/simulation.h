// One run of one board: the kernel, the chips, the buses, the rules and the meters.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/bus_listener.h"
#include "testbench/engine/rules/firmware_facts.h"
#include "testbench/engine/simulation/board_spec.h"
#include "testbench/engine/simulation/run_observer.h"
#include "testbench/engine/simulation/run_result.h"
#include "testbench/engine/simulation/run_settings.h"
#include "testbench/engine/simulation/site_finder.h"
#include "testbench/engine/simulation/stimulus.h"
#include "testbench/engine/simulation/transfer.h"

namespace sc_core {
class sc_signal_resolved;
}

namespace is31sim {

class live_master;

// Outside a user's kernel only one may be alive at a time; a second throws std::logic_error.
//
// A `bus_index` is a place in buses(). A `bus` is a controller's number, or empty for the board's
// default. A board with one bus serves every number, and on a number that a board with several
// lacks, nothing answers.
class simulation {
 public:
  // Throws text::input_error for an entry of board.allow that names no rule, chip or address.
  simulation(board_spec board, const run_settings& settings);
  ~simulation();

  const board_spec& board() const;
  const run_settings& settings() const;
  const std::vector<bus_spec>& buses() const;
  std::optional<int> bus_index(std::optional<int> bus) const;

  // Observers outlive the simulation's last step, and are added before time moves.
  void watch(run_observer& observer);
  void watch(model::chip_observer& observer);
  void watch_lines(model::line_observer& observer, int bus_index = 0);
  // At each occurrence, or from finish() for a rule that only the end of the run decides.
  void on_finding(std::function<void(const rules::rule&, picoseconds)> occurred);
  // Findings then carry a bookmark of their cause.
  void use_bookmarks(rules::bookmark_maker make);

  // Findings keep the site that was current at their cause. Returns the finder that it replaces.
  // All must outlive the last result(). Null for none.
  site_finder* use_sites(site_finder* finder);

  // Time. Going past model::longest_run throws text::input_error with no location.
  picoseconds now() const;
  void run_for(picoseconds span);
  void run_until(picoseconds time);
  // Stops as soon as `done` holds, and says whether it did by `deadline`. It is asked after every
  // action, callback, transaction, chip event and breath step.
  bool run_until(const std::function<bool()>& done, picoseconds deadline);
  // Runs `action` outside the kernel, perhaps in the middle of a transfer. It may itself transfer
  // (after the one under way) or wait.
  void at(picoseconds time, std::function<void()> action);
  // The same for an action that transfers: while an outside master has a bus, it waits for the
  // STOP.
  void at_free_bus(picoseconds time, std::function<void()> action);
  // The same for one that changes nothing on the board. An observer may ask for it.
  void look_at(picoseconds time, std::function<void()> look);
  // If the caller only waits, nothing but steps of breaths and effects happens before this.
  picoseconds quiet_until() const;
  // The next such step, or event of a chip.
  picoseconds next_visible_change() const;
  // In an action: the end of the wait that it has interrupted. Now or earlier if that is not known.
  picoseconds waits_until() const;
  // Safe in a signal handler; ends this run, and every later one, as run_ending::interrupted.
  static void request_stop();
  static bool stop_is_requested();  // for loops that do not move time

  // The bus, through our master. Transfers queue behind the one under way on their bus.
  transfer_status transfer(const transfer_request& request);
  // Returns at once. The messages are copied; their data must stay valid until `done` is called.
  void begin_transfer(const transfer_request& request, std::function<void(transfer_status)> done);
  bool bus_is_busy(std::optional<int> bus = {}) const;
  double clock_hz(std::optional<int> bus = {}) const;

  // Each call of the listener first runs the simulation to its time. The acknowledges and read data
  // given are the truth: a NACKed byte is not applied, and where a model would have answered
  // otherwise that is capture-mismatch.
  model::bus_listener& replay(int bus_index = 0);

  // For a master outside this program, on any of the buses.
  live_master& outside_master();

  // These need settings().on_pins.
  enum class bus_line { scl, sda };
  sc_core::sc_signal_resolved& signal(bus_line line, int bus_index = 0);
  void drive(bus_line line, bool released, int bus_index = 0);
  bool level(bus_line line, int bus_index = 0);

  void apply(const stimulus& change);
  // Without this, stimuli::reset_mcu throws text::input_error.
  void on_mcu_reset(std::function<void()> restart);
  // Called outside the kernel, at the time of each edge of a chip's INTB.
  void on_intb(std::function<void(int chip, bool level)> changed);

  // See rules::checker::report.
  void report(std::string_view rule_name, int address, std::string what,
              std::optional<int> bus = {}, bool is_of_next_transfer = false);
  rules::firmware_facts& firmware();  // for its runtime to keep true
  // "RULE", "RULE@0x28" or "RULE@u2"; throws text::input_error with no location.
  void allow(const std::string& entry);

  // These first bring every chip up to now(). The list itself never changes.
  const model::chip_list& chips();
  meters::board_supply supply();
  meters::traffic_figures traffic();
  const meters::bus_figures& traffic_of_bus(int bus_index) const;
  // These two are as if the run ended now. The result has no name and no expectations.
  std::vector<rules::finding> findings(run_ending ending = run_ending::completed);
  run_result result(run_ending ending = run_ending::completed);
  // As they would be at a time before quiet_until(). Of the supply, only max and peak look ahead.
  meters::board_supply supply_by(picoseconds time);
  std::vector<rules::finding> findings_by(picoseconds time, run_ending ending);

  // Closes a transaction left open, tells the observers, and gives the final result.
  run_result finish(run_ending ending);

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim
