// The rows of a CSV file, as an analyser writes it or a spreadsheet saves it again.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/formats/capture/capture_time.h"
#include "testbench/support/text/line_reader.h"

namespace is31sim::capture {

class csv_header {
 public:
  csv_header() = default;
  explicit csv_header(const std::vector<std::string_view>& cells);

  const std::vector<std::string>& names() const { return names_; }

  // A key is a name's letters and digits, in lower case: "packetid" for "Packet ID".
  std::optional<std::size_t> find(std::initializer_list<std::string_view> keys) const;

  // "Time [s]", "time (ms)", "start_time" and the like.
  struct time_heading {
    std::size_t column;
    int unit_exponent;
  };
  std::optional<time_heading> find_time() const;

 private:
  std::vector<std::string> names_;
  std::vector<std::string> keys_;
};

using header_test = bool (*)(const csv_header&);

// The delimiter with which `line` is such a header, if there is one.
std::optional<char> delimiter_of(std::string_view line, header_test is_header);

class csv_reader {
 public:
  // Skips all that stands above the header, which has a time column.
  csv_reader(text::line_reader lines, header_test is_header);

  const csv_header& header() const { return header_; }

  // Skips empty rows, comments and repeats of the header. False at the end.
  bool next_row();

  // Trimmed and unquoted; empty where the row is short.
  std::string_view cell(std::optional<std::size_t> column) const {
    return column && *column < cells_.size() ? cells_[*column] : std::string_view();
  }
  std::size_t time_index() const { return time_index_; }
  picoseconds read_time();
  const time_column& times() const { return times_; }

  int line() const { return lines_.line_number(); }
  text::source_location where() const { return lines_.where(); }
  text::input_error error(const std::string& cause) const { return {where(), cause}; }

 private:
  void check_width() const;

  text::line_reader lines_;
  char delimiter_ = ',';
  csv_header header_;
  std::size_t time_index_ = 0;
  time_column times_;
  std::vector<std::string_view> cells_;
};

}  // namespace is31sim::capture
