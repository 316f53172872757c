// Parsed steps. Past a megabyte they go to an unnamed temporary file, so that a scenario of any
// length, from a pipe too, is checked whole before it runs, parsed once, and played in flat memory.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "testbench/formats/scenario/step.h"
#include "testbench/support/os/files.h"

namespace is31sim::scenario {

class step_store {
 public:
  using position = std::uint64_t;

  explicit step_store(std::string source) : source_(std::move(source)) {}

  // These throw text::output_error.
  position add(const step& added, std::string_view payload = {});
  void replace(position at, const step& changed);
  void expect_nack_of_last_transaction();

  // Throws text::input_error past the limit.
  actions::check add(expectation added, std::string_view text);

  const std::string& source() const { return source_; }  // its file or option
  const std::deque<expectation>& expectations() const { return expectations_; }
  std::string_view text_of(const expectation& expected) const { return texts_.read(expected.text); }
  bool has_transaction() const { return last_transaction_.has_value(); }
  position size() const { return spilled_ + tail_.size(); }

  class cursor {
   public:
    explicit cursor(const step_store& store, position start = 0) : at(start), store_(store) {}

    // False at the end. `payload` is valid until the next call.
    bool next(step& found, std::string_view& payload);

    position at;

   private:
    const char* take(std::size_t count);

    const step_store& store_;
    std::string window_;
    position window_start_ = 0;
  };

 private:
  void spill();

  std::string source_;
  os::descriptor file_;
  position spilled_ = 0;  // bytes in the file; no step lies partly in it
  std::string tail_;
  std::deque<expectation> expectations_;
  os::spool texts_;
  std::optional<std::pair<position, step>> last_transaction_;
};

}  // namespace is31sim::scenario
