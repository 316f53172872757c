// A forked copy of this process, which sends back one reply. Firmware keeps static state and may
// hang or crash, so each rerun of it needs a process of its own.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

namespace is31sim::os {

class child_process {
 public:
  child_process();  // returns in both processes

  bool is_child() const { return child_ == 0; }

  // In the child, which should exit afterwards.
  void send(const std::string& reply) const;

  struct outcome {
    std::optional<std::string> reply;
    int signal = 0;  // the one that killed it, if any
    int exit_status = 0;
  };
  // In the parent.
  outcome wait() const;

 private:
  pid_t child_ = 0;
  int pipe_ = -1;
};

// To the child_process that is running, if any. Safe in a signal handler.
void forward_signal_to_child(int signal_number);

// For a child that sent no reply: "was killed by signal 11 (Segmentation fault)".
std::string describe_end(const child_process::outcome& ended);

// From now on there is no input, and output goes nowhere.
void silence_standard_streams();

}  // namespace is31sim::os
