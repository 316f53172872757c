// What describes one format of decoded I2C to the reader of tables.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "testbench/formats/capture/bus_capture.h"
#include "testbench/formats/capture/csv_reader.h"
#include "testbench/formats/capture/table_cells.h"

namespace is31sim::capture {

struct table_row {
  enum class kind : std::uint8_t { start, stop, byte };
  kind type = kind::byte;
  picoseconds time{0};  // for a byte, when SCL first rose in it

  // Most formats have a row for an address and one for each data byte. The analyser export has the
  // address in every row, and a row with no data only where the address was NACKed.
  std::optional<byte_cell> address;
  bool is_read = false;
  std::optional<byte_cell> data;
  std::optional<bool> acknowledged;    // empty if a START or a STOP came in its place
  std::optional<std::int64_t> packet;  // without bounds, the number of the message

  int bus = 0;
  int line = 0;
};

class table_rows;

// Turns a format's lines into rows, with the help of the reader that it was made for.
class table_layout {
 public:
  virtual ~table_layout() = default;

  // Where several analysers share a file: whose the line is, and whether it shows that one to be
  // I2C's. A line with no name is always read.
  struct author {
    std::string_view name;
    bool has_address = false;
  };
  virtual bool names_authors() const { return false; }
  virtual author author_of_line() { return {}; }

  virtual void read_line() = 0;
  // After the last line, until it gives false: adds some of the rows that it has held back.
  virtual bool drain() { return false; }
  virtual void add_notes(capture_notes& /*notes*/) const {}
};

struct table_format {
  const char* name;  // for a report

  // One of these knows the format: a CSV file by its header, a log by any of its lines.
  bool (*is_header)(const csv_header&);
  bool (*is_line)(std::string_view);
  std::unique_ptr<table_layout> (*make_layout)(table_rows&);

  bool has_bounds;  // rows for START and STOP
  enum class address_bits : std::uint8_t { seven, mostly_seven, seven_or_eight };
  address_bits addresses;
  bool numbers_buses = false;
};

extern const table_format logic_data_table, logic_analyser_export, logic_decoded_results,
    beagle_export, sigrok_annotations, linux_trace;

template <typename Layout>
std::unique_ptr<table_layout> make_layout(table_rows& rows) {
  return std::make_unique<Layout>(rows);
}

}  // namespace is31sim::capture
