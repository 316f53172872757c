// Streams a golden file, one state at a time.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/formats/golden/snapshot.h"
#include "testbench/support/text/line_reader.h"

namespace is31sim::report::golden {

inline constexpr std::string_view format_name = "is31sim-golden";
inline constexpr int format_version = 2;

struct ending {
  std::optional<picoseconds> longest_update;
  text::source_location longest_update_line;
  picoseconds time{0};
  bool cut_short = false;
};

// Every call throws text::input_error, with the file and line, for what is not a golden.
class reader {
 public:
  explicit reader(text::line_reader lines);

  // Moves to the next state. False when there is none; end() is then valid.
  bool next();

  int version() const { return version_; }
  const snapshot& state() const { return state_; }  // at first, the chips at power-on
  const text::source_location& where() const { return where_; }
  const ending& end() const { return end_; }

 private:
  void read_line();
  bool line_is(std::string_view keyword) const;
  std::string_view take(std::string_view what);
  void take_keyword(std::string_view keyword);
  void finish_line();

  void read_header();
  void read_chip();
  bool read_state();
  void read_change();
  void read_leds(chip_state& chip, std::string_view names);
  void read_engine(chip_state& chip);
  void read_ending();

  text::line_reader lines_;
  std::vector<std::string> words_;  // of the line in hand; empty at the end of the file
  std::size_t taken_ = 0;
  int version_ = format_version;
  snapshot state_;
  text::source_location where_;
  ending end_;
  bool ended_ = false;
};

}  // namespace is31sim::report::golden
