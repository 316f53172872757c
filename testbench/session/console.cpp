#include "testbench/session/console.h"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "testbench/support/text/errors.h"

namespace is31sim::session {

void print(const std::string& text) {
  const bool written =
      std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0;
  if (!written && errno != EPIPE) {
    throw text::output_error(std::string("cannot write to standard output: ") +
                             std::strerror(errno));
  }
}

void warn(const std::string& text) { std::fprintf(stderr, "is31sim: %s\n", text.c_str()); }

}  // namespace is31sim::session
