// From a project's files to a program.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "testbench/platforms/sketch/cache.h"
#include "testbench/platforms/sketch/project.h"

namespace is31sim::sketch {

struct toolchain {
  std::string compiler;
  std::vector<std::string> compile_options;
  std::vector<std::string> cpp_options;   // for C++ alone
  std::vector<std::string> link_options;  // these follow the objects
};

struct built_program {
  std::string path;  // empty if it could not be built
  std::string errors;
  std::vector<std::string> left_out;  // library sources that did not compile
  std::set<std::string> inputs;
};

// These also write the files that the source includes to `object`.d.
std::vector<std::string> compile_words(const toolchain& tools, const std::string& source,
                                       const std::string& object);

built_program build(const project& sketch, const toolchain& tools, const cache_folder& cache);

}  // namespace is31sim::sketch
