// The one reader of decoded I2C. It gives the rows of every format in one form.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/formats/capture/table_format.h"

namespace is31sim::capture {

struct table_source {
  const table_format* format = nullptr;
  csv_start start;
  std::string analyser = {};  // whose rows are read, in a file that may hold those of many
  std::optional<double> sample_hz = {};  // these two by option
  std::optional<int> time_unit_exponent = {};
};

// The table that begins with this line, if any does. `starts` are the line's possible_starts().
std::optional<table_source> table_at(std::string_view line, int line_number,
                                     const std::vector<csv_start>& starts);

// A message that a format gives whole, with no time for each byte.
struct whole_message {
  struct sent_byte {
    std::uint8_t value = 0;
    bool acknowledged = true;
  };
  sent_byte address;
  bool is_read = false;
  std::vector<sent_byte> data;
  bool stops = false;
  int bus = 0;
  int line = 0;
};

class table_rows {
 public:
  table_rows(const capture_file& file, table_source source);

  // The names of the file's I2C analysers, up to a few; one empty name if it names none.
  static std::vector<std::string> analysers_in(const capture_file& file,
                                               const table_source& source);

  bool next(table_row& row);

  const table_source& source() const { return source_; }
  int line() const { return line_; }  // of the last row
  // What the times of two bytes may be off by, at least. Empty if they say nothing of the clock.
  std::optional<picoseconds> least_uncertainty() const { return least_uncertainty_; }
  const time_column& times() const { return times_; }
  void add_notes(capture_notes& notes) const;

  // The rest is for layouts. What reads a cell throws if it is bad, and names the column.
  using column = std::optional<std::size_t>;
  csv_reader& csv() { return csv_; }
  void set_least_uncertainty(std::optional<picoseconds> least) { least_uncertainty_ = least; }
  picoseconds read_time();
  byte_cell read_byte(column at);
  bool read_flag(column at, std::string_view yes, std::string_view no) const;
  std::optional<bool> read_acknowledge(column at, std::string_view word) const;
  text::input_error bad_cell(column at, std::string_view right) const;
  // If the file ends with this line, it is taken to be cut short.
  void doubt_line() { is_in_doubt_ = true; }

  void add(table_row row);
  // Spreads its bytes evenly. It is put off until the one before it has ended.
  void add(const whole_message& message, picoseconds begin, picoseconds duration);

 private:
  bool read_line();
  bool is_of_other_analyser();

  table_source source_;
  csv_reader csv_;
  column time_index_;
  time_column times_;
  std::optional<picoseconds> least_uncertainty_ = picoseconds{0};
  std::deque<table_row> ready_;
  picoseconds last_end_{0};
  int line_ = 0;

  bool is_in_doubt_ = false;
  bool holds_next_line_ = false;
  bool has_ended_ = false;
  int cut_line_ = 0;
  std::unique_ptr<table_layout> layout_;
};

}  // namespace is31sim::capture
