// The bytes of a capture, which can be read more than once wherever they come from.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "testbench/support/os/files.h"
#include "testbench/support/text/line_reader.h"

namespace is31sim::capture {

inline constexpr std::int64_t max_piped_bytes = std::int64_t{8} << 30;

// All of this library throws text::input_error.
class capture_file {
 public:
  // "-" is standard input. Of a pipe, only the beginning is there until read_to_end().
  explicit capture_file(const std::string& path);
  capture_file(std::string name, std::string contents);

  const std::string& name() const { return name_; }
  void read_to_end();

  // Each starts at the first byte, and ends the use of any earlier one.
  std::string first_bytes(std::size_t count) const;
  bool ends_inside_a_line() const;
  text::line_reader lines() const;
  os::descriptor open() const;  // unless in_memory()

  const std::optional<std::string>& in_memory() const { return contents_; }

  text::input_error error(const std::string& cause) const { return {{name_, 0}, cause}; }

 private:
  std::string bytes_at(std::int64_t offset, std::size_t count) const;
  void keep_from_pipe(std::int64_t up_to);
  text::input_error unreadable() const;

  std::string name_;
  std::optional<std::string> contents_;
  os::descriptor file_;
  os::descriptor pipe_;  // until all of it has been copied to file_
  std::int64_t piped_bytes_ = 0;
};

}  // namespace is31sim::capture
