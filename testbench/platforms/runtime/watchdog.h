// Notices a program that runs without letting simulated time pass.
#pragma once

namespace is31sim::platforms {

enum class code_owner { user, simulator };

// Says whose code runs, until it goes out of scope.
class running_code {
 public:
  explicit running_code(code_owner owner);
  running_code(const running_code&) = delete;
  ~running_code();

 private:
  code_owner before_;
};

// Waits until no other thread is in the simulator. Any that comes to it from then on stays there.
void seize_simulator();
void give_way_if_seized();

// The program has done something that lets simulated time pass.
void note_progress();

// These are called from a signal handler, with its context, and only if it has interrupted the
// firmware's own code.
struct watchdog_actions {
  // It is in a loop that changes nothing, and may be waiting for a flag. True if an interrupt
  // handler has now run.
  bool (*idles)(const void* context);
  void (*hangs)(const void* context);
};

void start_watchdog(watchdog_actions actions);
void stop_watchdog();

}  // namespace is31sim::platforms
