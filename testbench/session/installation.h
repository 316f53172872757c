// The files that come with the program. A build tree is laid out as an installation is.
#pragma once

#include <string>

#include "testbench/session/call_stack.h"

namespace is31sim::session {

// The folder that holds bin/, lib/is31sim/ and include/is31sim/, wherever it has been moved.
inline std::string installation_root() {
  const std::string program = own_path();
  return program.substr(0, program.rfind('/', program.rfind('/') - 1));
}

inline std::string installed_library(const std::string& name) {
  return installation_root() + "/lib/is31sim/" + name;
}

inline std::string installed_headers(const std::string& platform) {
  return installation_root() + "/include/is31sim/" + platform;
}

}  // namespace is31sim::session
