// The lines of a scenario that describe its board.
#pragma once

#include <string>
#include <vector>

#include "testbench/formats/board_file/words.h"
#include "testbench/formats/scenario/scenario.h"

namespace is31sim::scenario {

// Its functions throw text::input_error, with no location unless that is in a board file.
class board_builder {
 public:
  board_builder(script& loaded, const load_options& options);

  // False, with `words` untouched, if the line is not about the board.
  bool read_line(word_reader& words);
  void set_bus_keys(const std::vector<setting>& settings);

  void close() { is_closed_ = true; }  // at the first step that uses the board

 private:
  void begin_line(std::string_view what);
  void read_file(word_reader& words);
  void read_leds(word_reader& words);
  void add_device(const device_spec& device);

  script& loaded_;
  board_spec& board_;
  const load_options& options_;
  board_spec replaced_;  // the scenario's own chips are checked even when they are not used
  bool has_lines_ = false;
  bool is_closed_ = false;
};

// What board_builder reads back: all that bears on a run, the clock aside.
std::string format_board(const board_spec& board);

}  // namespace is31sim::scenario
