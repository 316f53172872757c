#include "testbench/support/text/errors.h"

#include "testbench/support/text/strings.h"

namespace is31sim::text {

std::string to_string(const source_location& where) {
  const std::string file = printable(where.file);
  return where.line > 0 ? file + ":" + std::to_string(where.line) : file;
}

input_error::input_error(const std::string& cause) : std::runtime_error(cause) {}

input_error::input_error(const source_location& where, const std::string& cause)
    : std::runtime_error(where.file.empty() ? cause : to_string(where) + ": " + cause),
      located_(!where.file.empty()) {}

input_error input_error::at(const source_location& where) const {
  return located_ ? *this : input_error(where, what());
}

}  // namespace is31sim::text
