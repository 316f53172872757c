#include "testbench/formats/capture/bus_capture.h"

#include "testbench/formats/capture/foreign_formats.h"
#include "testbench/formats/capture/level_capture.h"
#include "testbench/formats/capture/raw_csv_reader.h"
#include "testbench/formats/capture/sigrok_reader.h"
#include "testbench/formats/capture/table_capture.h"
#include "testbench/formats/capture/vcd_reader.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

using namespace std::string_view_literals;

constexpr int max_lines_above_header = 1000;

constexpr auto formats_read =
    "replay reads a VCD, a sigrok .sr file, a CSV file of levels (Time [s],SCL,SDA), the decoded "
    "I2C of Saleae's Logic, PulseView or a Total Phase Beagle, and Linux's I2C trace";

// A VCD, if it has neither.
struct text_format {
  std::optional<table_source> table;
  std::optional<raw_csv_finder> raw_csv;
};

text_format format_of_text(const capture_file& file) {
  text::line_reader lines = file.lines();
  raw_csv_finder raw_csv;
  std::optional<std::string> advice;
  bool is_empty = true;
  std::string_view line;
  while (lines.line_number() < max_lines_above_header && lines.next(line)) {
    is_empty = is_empty && text::trim(line).empty();
    if (begins_vcd(line)) {
      return {};
    }
    const std::vector<csv_start> starts = possible_starts(line, lines.line_number());
    for (const csv_start& start : starts) {
      if (const std::optional<std::string> foreign = advice_on_header(start.header)) {
        throw text::input_error(lines.where(), *foreign);
      }
    }
    if (std::optional<table_source> table = table_at(line, lines.line_number(), starts)) {
      return {std::move(table), std::nullopt};
    }
    if (raw_csv.take(line, starts)) {
      return {std::nullopt, std::move(raw_csv)};
    }
    if (std::optional<std::string> hint = advice_on_line(line)) {
      advice = std::move(hint);
    }
  }
  throw file.error(advice.value_or(
      (is_empty ? "the file is empty; " : "the file has no header that is known; ") +
      std::string(formats_read)));
}

// A program's own file may be told only by its name, and only once its content has failed.
text_format format_of(const capture_file& file, std::string_view head) {
  if (const std::optional<std::string> advice = advice_on_first_bytes(head)) {
    throw file.error(*advice);
  }
  try {
    // UTF-16 has zero bytes too, but not four in a row.
    if (head.find("\0\0\0\0"sv) != std::string::npos) {
      throw file.error("this binary file is of no known kind; " + std::string(formats_read));
    }
    return format_of_text(file);
  } catch (const text::input_error&) {
    if (const std::optional<std::string> advice = advice_on_file_name(file.name())) {
      throw file.error(*advice);
    }
    throw;
  }
}

}  // namespace

std::unique_ptr<bus_capture> open_capture(capture_file file, const capture_options& options) {
  const std::string head = file.first_bytes(64);
  if (text::starts_with(head, "PK\3\4") || text::starts_with(head, "PK\5\6")) {
    file.read_to_end();
    const auto opener = [hertz = options.sample_hz](const capture_file& opened) {
      return open_sigrok(opened, hertz);
    };
    return open_level_capture(std::move(file), opener, options);
  }
  const text_format format = format_of(file, head);
  file.read_to_end();
  if (format.table) {
    return open_table_capture(std::move(file), *format.table, options);
  }
  level_opener opener = [unit = options.time_unit_exponent](const capture_file& opened) {
    return open_vcd(opened, unit);
  };
  if (format.raw_csv) {
    opener = [layout = format.raw_csv->layout(file, options)](const capture_file& opened) {
      return open_raw_csv(opened, layout);
    };
  }
  return open_level_capture(std::move(file), opener, options);
}

}  // namespace is31sim::capture
