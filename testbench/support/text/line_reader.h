// Streams a user's text file as UTF-8 lines, however it was saved.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "testbench/support/text/errors.h"

namespace is31sim::text {

inline constexpr std::size_t max_line_bytes = 4 << 20;

// Takes LF, CRLF and CR, a BOM, UTF-16 and Windows-1252, and a last line with no newline. Throws
// input_error for a file that cannot be read, is not text, or has a line past the limit.
class line_reader {
 public:
  explicit line_reader(const std::string& path);  // "-" is standard input
  line_reader(std::string name, std::string contents);
  line_reader(std::string name, int descriptor);  // which it closes
  line_reader(line_reader&&) noexcept;
  ~line_reader();

  // False at the end. `line` has no line ending, and is valid until the next call.
  bool next(std::string_view& line);

  source_location where() const;  // of the last line read
  int line_number() const;        // the same, without a copy of the name

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::text
