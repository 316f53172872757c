// Whatever drives a board: a scenario, a demo, a capture, a command or a program.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/engine/simulation/simulation.h"

namespace is31sim::scenario {
class player;
}

namespace is31sim::session {

// What a source adds to the result of one run.
struct run_notes {
  run_ending ending = run_ending::completed;
  std::string ending_detail;
  bool died = false;  // it failed by a crash or a hang, and not by saying so
  std::vector<expectation_result> expectations;
  std::vector<std::string> assumptions;
  std::vector<std::string> remarks;

  bool is_for_sweep = false;           // a rerun, whose output nobody wants
  scenario::player* player = nullptr;  // the one that runs --at and --expect

  std::shared_ptr<void> adapter_state;  // lives as long as the run

  // Called with the result before it is judged, however the run ended. It is destroyed after the
  // simulation, so it may own a site_finder or an observer.
  std::function<void(run_result&)> amend;
};

// What a run may touch besides its board, which decides whether others can go on beside it.
enum class run_reach {
  board_only,
  prints,  // as firmware does with Serial
  // Users' code on this machine, which may keep files or ask questions. Only a sweep's reruns go on
  // together, and only if --jobs is given.
  host,
  host_and_input,  // the same, and its reruns keep standard input
  earlier_runs,    // it goes on from what they left in this process
};

struct traffic_source {
  std::string name;                    // in reports
  std::vector<std::string> inputs;     // files that no output may overwrite
  board_spec board;                    // its own, if it has one; --chip and --board replace it
  bool board_follows_options = false;  // it has already taken those two into account
  bool needs_chip = true;
  bool from_power_on = true;
  bool inside_users_kernel = false;
  // Firmware, not recorded traffic: never-lit applies, and --sweep is possible.
  bool whole_program = false;
  // Where it is stopped without --for.
  std::optional<picoseconds> default_limit;
  // Its acknowledges are the truth, so --record writes refusals as faults.
  bool is_capture = false;
  // Findings name the C++ call stack, unless play() gives the simulation a site_finder.
  bool names_call_sites = false;
  run_reach reach = run_reach::board_only;
  std::string json_members;  // for the end of each run's object

  // Called once for each run (--corner all makes three), on a fresh simulation. It lets
  // run_stopped pass; a text::input_error leaves every file as it was.
  std::function<void(simulation&, run_notes&)> play;
};

inline constexpr picoseconds program_time_limit = std::chrono::seconds{120};

}  // namespace is31sim::session
