// The rows of a CSV file, as an analyser writes it or a spreadsheet saves it again.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/formats/capture/capture_file.h"
#include "testbench/formats/capture/capture_time.h"

namespace is31sim::capture {

inline constexpr std::string_view csv_delimiters = "\t;,|";
inline constexpr char whole_lines = '\n';  // as the delimiter of a log, whose rows are one cell

// Each is trimmed and unquoted.
void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells);

class csv_header {
 public:
  csv_header() = default;
  explicit csv_header(const std::vector<std::string_view>& cells);

  const std::vector<std::string>& names() const { return names_; }

  // A key is a name's letters and digits, in lower case: "packetid" for "Packet ID".
  const std::vector<std::string>& keys() const { return keys_; }
  std::optional<std::size_t> find(std::initializer_list<std::string_view> keys) const;

  // "Time [s]", "time (ms)", "start_time" and the like.
  struct time_heading {
    std::size_t column;
    std::optional<int> unit_exponent;
  };
  std::optional<time_heading> find_time() const;

 private:
  std::vector<std::string> names_;
  std::vector<std::string> keys_;
};

// Where a file's rows begin, and how they are laid out.
struct csv_start {
  int lines_above = 0;  // the header is the last of them
  char delimiter = whole_lines;
  csv_header header = {};
};

// The line taken as a header, with each delimiter that gives it several cells.
std::vector<csv_start> possible_starts(std::string_view line, int line_number);

class csv_reader {
 public:
  csv_reader(const capture_file& file, csv_start start);

  const csv_header& header() const { return start_.header; }
  // For a last column of free text, which may hold the delimiter.
  void allow_wide_rows() { checks_width_ = false; }

  // Skips empty rows, comments and repeats of the header. False at the end.
  bool next_row();

  // Empty where the row is short.
  std::string_view cell(std::optional<std::size_t> column) const {
    return column && *column < cells_.size() ? cells_[*column] : std::string_view();
  }
  bool ends_row(std::optional<std::size_t> column) const {
    return column && *column + 1 == cells_.size();
  }

  bool file_ends_inside_a_line() const { return ends_inside_a_line_; }
  // After a fault in a row: whether the file's writer was stopped there. No row may be read after.
  bool is_cut_here();

  int line() const { return lines_.line_number(); }
  text::source_location where() const { return lines_.where(); }
  text::input_error error(const std::string& cause) const { return {where(), cause}; }

 private:
  bool repeats_header() const;
  void check_width() const;

  bool ends_inside_a_line_;
  text::line_reader lines_;
  csv_start start_;
  std::optional<std::size_t> worded_column_;  // the first whose name no row could hold
  bool checks_width_;
  std::vector<std::string_view> cells_;
};

// For a report.
std::string describe_cut(int line);

}  // namespace is31sim::capture
