// The user's command and all that it starts.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "testbench/support/os/files.h"

namespace is31sim::linux_exec {

struct launch {
  std::string executable;
  std::vector<std::string> words;
  std::string library;
  std::vector<int> buses;  // each N that has a /dev/i2c-N
  bool output_to_stderr = false;
  bool as_raspberry_pi = false;  // whose controller has errors and limits of its own
};

// What the threads of a command are blocked in. The later ones may end without any of them.
enum class blockage { each_other, descriptors, outside };

struct standstill {
  blockage on = blockage::each_other;
  std::chrono::steady_clock::duration length{};
};

class process_tree {
 public:
  process_tree(const launch& command, const std::string& socket_name,
               const std::string& clocks_path);
  ~process_tree();  // has all that are left flush their output, and kills them

  // Becomes readable when the command ends; -1 on a kernel that has no such thing.
  int end_signal() const { return end_signal_.number(); }
  // Its wait status, once it has ended.
  std::optional<int> status();

  // Whether a thread other than `ignored` is running, and so may yet ask for something.
  bool is_busy(pid_t ignored);

  // Call now and then while nothing is asked of the board. Gives the name of a process that
  // has used `seconds` of processor time since the first such call.
  std::optional<std::string> find_spinning(double seconds);
  // Likewise. Empty unless no thread has run since the last such call.
  std::optional<standstill> find_standstill();
  void note_activity() {
    processor_seconds_.clear();
    switches_.clear();
  }

 private:
  struct census {
    std::vector<pid_t> processes;
    std::vector<std::string> threads;  // the kernel's status of each
  };
  std::vector<pid_t> roots() const;  // the command, and orphans
  census take_census(pid_t ignored_thread = 0) const;
  void flush_output(pid_t process);

  std::vector<pid_t> earlier_children_;  // children that is31sim had before
  std::vector<std::string> threads_last_seen_;
  os::descriptor library_;
  pid_t command_ = 0;
  os::descriptor end_signal_;
  std::optional<int> status_;
  std::map<pid_t, double> processor_seconds_;
  std::string switches_;  // each thread's counts of context switches, since `still_since_`
  std::chrono::steady_clock::time_point still_since_;
};

}  // namespace is31sim::linux_exec
