// The rows of Saleae's two tables of decoded I2C, in one form.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "testbench/formats/capture/capture_file.h"
#include "testbench/formats/capture/csv_reader.h"
#include "testbench/formats/capture/table_cells.h"

namespace is31sim::capture {

bool is_table_header(const csv_header& header);

struct table_row {
  enum class kind { start, stop, byte };
  kind type = kind::byte;
  picoseconds time{0};  // for a byte, when SCL first rose in it

  // The data table has a row for an address and one for each data byte. The analyser export has the
  // address in every row, and a row with no data only where the address was NACKed.
  std::optional<byte_cell> address;
  bool is_read = false;
  std::optional<byte_cell> data;
  std::optional<bool> acknowledged;    // empty if a START or a STOP came in its place
  std::optional<std::int64_t> packet;  // in the export, the number of the message
};

class table_rows {
 public:
  // The data table may hold the rows of many analysers; those of `analyser` are read.
  table_rows(const capture_file& file, std::string analyser);

  // The names of the data table's I2C analysers, up to a few; one empty name for the export.
  static std::vector<std::string> analysers_in(const capture_file& file);

  bool has_bounds() const { return type_.has_value(); }  // rows for START and STOP
  bool next(table_row& row);

  const csv_reader& csv() const { return csv_; }

 private:
  void read_export_row(table_row& row);
  void read_table_row(table_row& row);
  bool is_of_other_analyser() const;
  byte_cell read_byte(std::optional<std::size_t> column) const;
  bool read_flag(std::optional<std::size_t> column, std::string_view yes,
                 std::string_view no) const;
  text::input_error bad_cell(std::optional<std::size_t> column, std::string_view right) const;

  csv_reader csv_;
  std::string analyser_;
  std::optional<std::size_t> name_, type_, packet_, address_, data_, direction_, ack_, error_;
};

}  // namespace is31sim::capture
