// Text of any length in flat memory.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "testbench/support/os/files.h"

namespace is31sim::os {

// Past a megabyte it goes to an unnamed temporary file, or stays in memory if that finds no room.
class spool {
 public:
  struct extent {
    std::uint64_t start = 0;
    std::uint64_t size = 0;
  };

  spool() = default;
  spool(std::string text) : tail_(std::move(text)) {}

  extent append(std::string_view text);
  void append_all(spool more);

  std::uint64_t size() const { return spilled_ + tail_.size(); }

  // These throw text::output_error.
  // What one call of append() added. It is valid until the next call.
  std::string_view read(extent wanted) const;
  void for_each_piece(const std::function<void(std::string_view)>& take) const;
  std::string text() const;

 private:
  void spill();

  descriptor file_;
  bool file_is_full_ = false;
  std::uint64_t spilled_ = 0;
  std::string tail_;

  mutable std::string window_;  // the part of the file that was last read
  mutable std::uint64_t window_start_ = 0;
};

}  // namespace is31sim::os
