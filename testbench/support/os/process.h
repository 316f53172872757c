// Starting other programs, with no shell in between.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

namespace is31sim::os {

struct process_options {
  std::string program;  // by default the first word, looked up on PATH
  // The descriptors that become its standard output and error; -1 keeps ours.
  int output = -1;
  int errors = -1;
  std::function<void()> before_exec;  // runs in the new process
};

// These two throw std::system_error if the program cannot be run.
pid_t start_process(std::vector<std::string> words, const process_options& options);
[[noreturn]] void replace_process(std::vector<std::string> words);

// Returns its wait status.
int wait_for(pid_t child);

// What it prints on standard output; empty if it cannot be run.
std::string output_of(std::vector<std::string> words);

}  // namespace is31sim::os
