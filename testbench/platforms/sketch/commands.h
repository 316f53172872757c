// Running the compiler, with no shell in between.
#pragma once

#include <set>
#include <string>
#include <vector>

namespace is31sim::sketch {

struct command {
  std::vector<std::string> words;
  std::string log_file;  // takes all that it prints
  bool succeeded = false;
};

// Several at a time. Throws text::input_error if one cannot be started.
void run_commands(const std::vector<command*>& commands);

// Becomes the program. Throws text::output_error if that fails.
[[noreturn]] void replace_process(const std::vector<std::string>& words);

// The files that the first rule of a compiler's dependency file names.
std::set<std::string> prerequisites_in(const std::string& rules);

}  // namespace is31sim::sketch
