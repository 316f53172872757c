#include "testbench/session/console.h"

#include <algorithm>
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

std::string wrap(std::string_view text, std::size_t width, std::string_view indent) {
  std::string wrapped;
  while (true) {
    std::size_t end = std::min(text.find('\n'), text.size());
    if (end > width) {
      const std::size_t space = text.rfind(' ', width);
      end = space != std::string_view::npos ? space : std::min(end, text.find(' '));
    }
    wrapped += text.substr(0, end);
    if (end == text.size()) {
      return wrapped;
    }
    wrapped.append("\n").append(indent);
    text.remove_prefix(end + 1);
  }
}

}  // namespace is31sim::session
