// How a part's LEDs are named: the one place where such names are written and read.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace is31sim::model {

struct led_axis {
  std::string_view prefix;
  int count = 1;
};

// Rows or columns from 1, with both ends included.
struct axis_range {
  int first = 1;
  int last = 1;
};

// A rectangle of LEDs.
struct led_range {
  axis_range rows, columns;
  int row_length = 1;

  std::vector<int> leds() const;
};

// LEDs are numbered from 0, along the first row first. A name is the row, the separator and the
// column, as in "SW3.CS5" or "C3_5". With no separator it is the column alone, as in "OUT4".
struct led_grid {
  led_axis rows;
  std::string_view separator;
  led_axis columns;

  bool has_rows() const { return !separator.empty(); }
  int count() const { return rows.count * columns.count; }

  // Rows and columns count from 1 in these two. The name need not be one that exists.
  std::optional<int> at(int row, int column) const;
  std::string name_at(int row, int column) const;

  std::string name(int led) const;
  bool ends_row(int led) const { return (led + 1) % columns.count == 0; }
  std::string run_name(int first, int last) const;  // within one row: "SW1.CS1-16"

  // The LEDs of a name or a pattern, in any letter case; empty if it is neither. Either half may be
  // a number, a range or a star: "SW7-12.CS1-16", "SW7-SW12.*", "C1-4_9-16", "OUT1-9", "*".
  std::optional<led_range> parse(std::string_view pattern) const;
  bool may_begin_pattern(std::string_view word) const;
};

}  // namespace is31sim::model
