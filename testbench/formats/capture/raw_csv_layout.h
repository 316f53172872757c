// Finds where a CSV file of levels begins, and what its rows' times are.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/formats/capture/bus_capture.h"
#include "testbench/formats/capture/csv_reader.h"

namespace is31sim::capture {

enum class csv_level : std::uint8_t { low, high, undriven, unknown };
std::optional<csv_level> parse_level(std::string_view cell);

struct raw_csv_layout {
  csv_start start;
  std::vector<std::size_t> level_columns;

  // With no column of times, each row is a sample. A column of ticks counts samples.
  std::optional<std::size_t> time_column;
  int unit_exponent = 0;
  bool unit_is_assumed = false;
  std::optional<long double> ticks_a_sample;
  std::optional<double> sample_hz;
};

// Is given a file's lines until they show it to be a CSV file of levels.
class raw_csv_finder {
 public:
  // `starts` are the line's possible_starts().
  bool take(std::string_view line, const std::vector<csv_start>& starts);
  // Throws if neither the file nor the options tell the unit of its times.
  raw_csv_layout layout(const capture_file& file, const capture_options& options) const;

 private:
  bool take_comment(std::string_view line);
  bool take_first_row(const csv_start& row);
  csv_start named_start() const;

  csv_start start_;
  std::vector<csv_start> line_before_;
  // From sigrok's comments.
  bool is_sigroks_ = false;
  std::optional<double> sample_hz_;
  std::vector<std::string> channels_;
};

}  // namespace is31sim::capture
