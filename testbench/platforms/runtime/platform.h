// What a platform's adapter needs beyond is31sim/sim.h.
//
// Like the calls there, these go to the board of the running program or test. In a program, any
// that lets time pass may end the run, and then never returns.
#pragma once

#include <is31sim/types.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <typeindex>
#include <vector>

namespace is31sim::platforms {

struct program_description {
  std::string name;                          // in reports; by default the program's file name
  std::vector<std::string> inputs;           // sources that no output may overwrite
  std::optional<picoseconds> default_limit;  // by default 120 s
};

// Read when the run starts. A user's static constructor can start it, so fill this in from a
// function marked __attribute__((constructor(101))).
program_description& this_program();

// Reads the common options and starts the run, unless an earlier call has. It ends when main
// returns or exit() is called.
void start_program();

// Ends a program with exit status 1 and the reports so far, naming the caller's line: for a failed
// assertion. In a test it throws std::runtime_error.
[[noreturn]] void fail_program(const std::string& why);

// `what` says what the firmware did and how many bytes were dropped, as a sentence.
void report_buffer_overflow(int bus, int address, const std::string& what);

// A line for the summary. The same line twice appears once.
void remark(const std::string& line);

// Neither lets time pass.
picoseconds now();
bool bus_is_busy(std::optional<int> bus = {});

// Lets a little time pass, more the longer the firmware has done nothing else. For every call
// that a firmware may loop on: a status query, yield(), an empty loop().
void poll();

// Lets time pass until `done` holds, and says whether it did in time. No timeout waits for ever.
bool wait_until(const std::function<bool()>& done, std::optional<picoseconds> timeout);

// Pin, transfer and timer callbacks are interrupts: they never nest, and while masked they wait.
// Returns the previous setting.
bool mask_interrupts(bool masked);
bool in_interrupt();

using timer_id = std::uint64_t;  // never 0
timer_id start_timer(picoseconds delay, std::function<void()> expired);
void cancel_timer(timer_id timer);  // harmless if it has expired

std::shared_ptr<void>& board_slot(std::type_index type);

// A platform's own state, made anew for each board, so that one test leaves nothing to the next.
template <typename State>
State& board_state() {
  std::shared_ptr<void>& slot = board_slot(typeid(State));
  if (!slot) {
    slot = std::make_shared<State>();
  }
  return *static_cast<State*>(slot.get());
}

}  // namespace is31sim::platforms
