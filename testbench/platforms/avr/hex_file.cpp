// Intel HEX: each record is a colon, then a length, an address, a type, the data and a checksum.
#include <fmt/format.h>

#include <charconv>
#include <cstdint>
#include <utility>

#include "testbench/platforms/avr/image.h"
#include "testbench/support/text/line_reader.h"
#include "testbench/support/text/strings.h"

namespace is31sim::avr {
namespace {

enum record_type { data, end_of_file, segment_base, segment_start, linear_base, linear_start };
constexpr std::size_t record_overhead = 5;

unsigned byte_of(std::string_view record, std::size_t at) {
  return static_cast<std::uint8_t>(record[at]);
}

std::string decode_record(std::string_view line) {
  if (line.front() != ':') {
    throw text::input_error("a record of Intel HEX begins with a colon");
  }
  std::string record;
  unsigned sum = 0;
  for (std::size_t at = 1; at + 2 <= line.size(); at += 2) {
    std::uint8_t byte = 0;
    if (std::from_chars(&line[at], &line[at] + 2, byte, 16).ptr != &line[at] + 2) {
      throw text::input_error(text::quote(line.substr(at, 2)) + " is not a hexadecimal byte");
    }
    record += static_cast<char>(byte);
    sum += byte;
  }
  if (record.empty() || record.size() < byte_of(record, 0) + record_overhead) {
    throw text::input_error("the record is cut short");
  }
  if (line.size() != 1 + 2 * (byte_of(record, 0) + record_overhead)) {
    throw text::input_error("the record is longer than it says");
  }
  if (sum % 0x100 != 0) {
    throw text::input_error("the record's checksum is wrong, so the file is damaged");
  }
  return record;
}

bool next_filled_line(text::line_reader& reader, std::string_view& line) {
  while (reader.next(line)) {
    if (line = text::trim(line); !line.empty()) {
      return true;
    }
  }
  return false;
}

}  // namespace

image parse_hex(const std::string& name, std::string contents) {
  // Past any byte-order mark and blank lines. A binary would be refused in the words for text.
  const std::size_t first =
      contents.find_first_not_of(std::string_view("\0\xef\xbb\xbf\xfe\xff \t\r\n", 10));
  if (first == std::string::npos || contents[first] != ':') {
    throw text::input_error("this is no firmware: give an AVR's .elf or Intel .hex file");
  }
  text::line_reader reader(name, std::move(contents));
  image firmware;
  std::size_t base = 0;
  bool has_ended = false;
  for (std::string_view line; next_filled_line(reader, line);) {
    if (has_ended && line.front() != ':') {
      continue;
    }
    text::located(reader.where(), [&] {
      const std::string record = decode_record(line);
      const unsigned type = byte_of(record, 3);
      const std::string_view bytes = std::string_view(record).substr(4, byte_of(record, 0));
      if (std::exchange(has_ended, type == end_of_file)) {
        throw text::input_error("a record follows the last one; two files may have been joined");
      }
      if (type == data) {
        firmware.place(base + (byte_of(record, 1) << 8U | byte_of(record, 2)), bytes);
      } else if ((type == segment_base || type == linear_base) && bytes.size() == 2) {
        base = std::size_t{byte_of(bytes, 0) << 8U | byte_of(bytes, 1)}
               << (type == linear_base ? 16 : 4);
      } else if (type != end_of_file && type != segment_start && type != linear_start) {
        throw text::input_error(
            fmt::format("Intel HEX has no record of type {} and {} bytes", type, bytes.size()));
      }
    });
  }
  if (!has_ended) {
    throw text::input_error(reader.where(), "the file is cut short: it has no end-of-file record");
  }
  return firmware;
}

}  // namespace is31sim::avr
