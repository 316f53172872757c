// A sketch's main, in a library of its own so that it never takes the place of a test program's.
#include <Arduino.h>

#include <chrono>

#include "testbench/platforms/arduino/main/handover.h"
#include "testbench/platforms/runtime/platform.h"
#include "testbench/support/text/strings.h"

// Named when linking, so that it is kept even for a program with a main of its own.
extern "C" __attribute__((constructor(101))) void is31sim_describe_sketch() {
  is31sim::platforms::program_description& program = is31sim::platforms::this_program();
  program.default_limit = std::chrono::seconds{10};
  if (const char* files = getenv(is31sim::arduino::sketch_files_variable)) {
    for (const std::string_view file : is31sim::text::split(is31sim::text::trim(files), '\n')) {
      program.inputs.emplace_back(file);
    }
    program.name = program.inputs.empty() ? "" : program.inputs.front();
  }
}

__attribute__((weak)) int main() {
  if (const char* remark = getenv(is31sim::arduino::sketch_remark_variable)) {
    is31sim::platforms::remark(remark);
  }
  setup();
  for (;;) {
    loop();
    is31sim::platforms::poll();
  }
}
