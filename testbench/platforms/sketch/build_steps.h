// What a build for the host and one for an AVR have in common.
#pragma once

#include <string>
#include <vector>

#include "testbench/platforms/sketch/builder.h"
#include "testbench/platforms/sketch/sketch.h"

namespace is31sim::sketch {

void add_defines(const request& wanted, std::vector<std::string>& options);
void add_include_folders(const project& sketch, std::vector<std::string>& options);

// A refusal says that the sketch does not compile for `target`, and gives `advice` if it has none
// of its own.
built_program build_or_refuse(const request& wanted, const project& sketch, const toolchain& tools,
                              const cache_folder& cache, const std::string& target,
                              const std::string& advice);

}  // namespace is31sim::sketch
