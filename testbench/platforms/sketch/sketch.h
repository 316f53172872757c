// Compiles an Arduino sketch for the simulated board, and runs it.
#pragma once

#include <string>
#include <vector>

namespace is31sim::sketch {

struct request {
  std::string path;
  std::vector<std::string> library_folders;
  std::vector<std::string> defines;  // NAME or NAME=VALUE
  std::string platform;              // empty for the default
};

// "avr, esp32, ..."
std::string platform_names();

// Compiles what has changed, and then this process becomes the sketch, with `options` as its
// arguments. The compiler's errors go to standard error. Throws text::input_error after those and
// for other bad input, and text::output_error.
[[noreturn]] void run(const request& wanted, const std::vector<std::string>& options);

}  // namespace is31sim::sketch
