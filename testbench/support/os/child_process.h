// A forked copy of this process, which sends back replies. Firmware keeps static state and may hang
// or crash, so each rerun of it needs a process of its own.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "testbench/support/os/spool.h"

namespace is31sim::os {

using reply = std::vector<spool>;
reply reply_of(std::string only_field);

inline constexpr int most_children = 512;  // at one time

// The child is killed if the parent dies.
class child_process {
 public:
  child_process();  // returns in both processes; throws text::output_error

  bool is_child() const { return child_ == 0; }

  // In the child. False if nobody listens any more.
  bool send(const reply& fields) const;

  struct outcome {
    std::optional<os::reply> reply;
    int signal = 0;  // the one that killed it, if any
    int exit_status = 0;
  };

  // The rest are for the parent, which ends with wait() or dismiss().
  int pipe() const { return pipe_; }     // for poll()
  std::optional<reply> receive() const;  // nothing once the child has gone
  outcome wait() const;                  // with the next reply, if there is one
  void dismiss(int signal_number) const;

 private:
  outcome reap() const;

  pid_t child_ = 0;
  int pipe_ = -1;
};

// To every child_process that is running. Safe in a signal handler.
void forward_signal_to_children(int signal_number);

// For a child that sent no reply: "was killed by signal 11 (Segmentation fault)".
std::string describe_end(const child_process::outcome& ended);

// From now on there is no input, and output goes nowhere.
void silence_standard_streams();

}  // namespace is31sim::os
