#include "testbench/formats/capture/bus_capture.h"

#include <array>

#include "testbench/formats/capture/csv_reader.h"
#include "testbench/formats/capture/level_capture.h"
#include "testbench/formats/capture/raw_csv_reader.h"
#include "testbench/formats/capture/sigrok_reader.h"
#include "testbench/formats/capture/table_capture.h"
#include "testbench/formats/capture/vcd_reader.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

using namespace std::string_view_literals;

enum class file_format { sigrok, vcd, raw_csv, table };

constexpr int max_lines_above_header = 1000;

constexpr auto formats_read =
    "replay reads a VCD, a sigrok .sr file, and Saleae's raw CSV (Time [s],Channel 0,...), "
    "analyser export (Time [s],Packet ID,...) and data table (name,type,start_time,...)";

struct foreign_format {
  std::string_view magic;
  const char* advice;
};

constexpr std::array<foreign_format, 2> foreign_formats = {{
    {"\x1f\x8b"sv, "this file is compressed with gzip; unpack it, or pipe it through zcat"},
    {"<SALEAE>"sv, "this is Saleae's binary export; export the raw data as CSV instead"},
}};

file_format format_of_text(const capture_file& file) {
  text::line_reader lines = file.lines();
  bool is_empty = true;
  std::string_view line;
  while (lines.line_number() < max_lines_above_header && lines.next(line)) {
    is_empty = is_empty && text::trim(line).empty();
    if (begins_vcd(line)) {
      return file_format::vcd;
    }
    if (delimiter_of(line, is_table_header)) {
      return file_format::table;
    }
    if (delimiter_of(line, is_raw_csv_header)) {
      return file_format::raw_csv;
    }
  }
  throw file.error((is_empty ? "the file is empty; " : "the file has no header that is known; ") +
                   std::string(formats_read));
}

file_format format_of(const capture_file& file) {
  const std::string head = file.first_bytes(64);
  if (text::starts_with(head, "PK\3\4") || text::starts_with(head, "PK\5\6")) {
    return file_format::sigrok;
  }
  for (const foreign_format& foreign : foreign_formats) {
    if (text::starts_with(head, foreign.magic)) {
      throw file.error(foreign.advice);
    }
  }
  // UTF-16 has zero bytes too, but not four in a row.
  if (head.find("\0\0\0\0"sv) != std::string::npos) {
    throw file.error("this binary file is of no known kind; " + std::string(formats_read));
  }
  return format_of_text(file);
}

}  // namespace

std::unique_ptr<bus_capture> open_capture(capture_file file, const capture_options& options) {
  const file_format format = format_of(file);
  file.read_to_end();
  if (format == file_format::table) {
    return open_table_capture(std::move(file), options);
  }
  const level_opener opener = format == file_format::sigrok ? open_sigrok
                              : format == file_format::vcd  ? open_vcd
                                                            : open_raw_csv;
  return open_level_capture(std::move(file), opener, options);
}

}  // namespace is31sim::capture
