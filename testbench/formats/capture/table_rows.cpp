#include "testbench/formats/capture/table_rows.h"

#include <fmt/core.h>

#include <algorithm>

#include "testbench/support/text/strings.h"

namespace is31sim::capture {

bool is_table_header(const csv_header& header) {
  return header.find_time() && header.find({"packetid", "type", "readwrite"});
}

table_rows::table_rows(const capture_file& file, std::string analyser)
    : csv_(file.lines(), is_table_header), analyser_(std::move(analyser)) {
  const csv_header& header = csv_.header();
  packet_ = header.find({"packetid"});
  direction_ = header.find({"read", "readwrite"});
  address_ = header.find({"address"});
  data_ = header.find({"data"});
  ack_ = header.find({"ack", "acknak", "acknack"});
  error_ = header.find({"error"});
  if (!packet_) {
    type_ = header.find({"type"});
    name_ = header.find({"name"});
  }
  // Logic 2 leaves out a column that no row fills, as "data" is when every address was NACKed.
  if (!address_ || !direction_ || !ack_ || !(type_ || (packet_ && data_))) {
    throw csv_.error(fmt::format(
        "no I2C was found: this table lacks some of the I2C analyser's columns, which are {}",
        type_ ? "type, start_time, ack, address, read and data"
              : "Time [s], Packet ID, Address, Data, Read/Write and ACK/NAK"));
  }
}

std::vector<std::string> table_rows::analysers_in(const capture_file& file) {
  constexpr std::size_t most_names = 8;
  table_rows rows(file, "");
  if (!rows.name_) {
    return {""};
  }
  std::vector<std::string> names;
  while (names.size() < most_names && rows.csv_.next_row()) {
    const std::string_view name = rows.csv_.cell(rows.name_);
    if (text::equal_ignoring_case(rows.csv_.cell(rows.type_), "address") &&
        std::none_of(names.begin(), names.end(), [&](const std::string& known) {
          return text::equal_ignoring_case(known, name);
        })) {
      names.emplace_back(name);
    }
  }
  return names;
}

bool table_rows::next(table_row& row) {
  while (csv_.next_row()) {
    if (is_of_other_analyser()) {
      continue;
    }
    row = {};
    row.time = csv_.read_time();
    if (type_) {
      read_table_row(row);
    } else {
      read_export_row(row);
    }
    return true;
  }
  return false;
}

// A note or a row that is cut short has no type, and belongs to no analyser.
bool table_rows::is_of_other_analyser() const {
  const std::string_view name = csv_.cell(name_);
  return !name.empty() && !csv_.cell(type_).empty() && !text::equal_ignoring_case(name, analyser_);
}

void table_rows::read_export_row(table_row& row) {
  if (!csv_.cell(packet_).empty()) {
    const std::optional<decimal> number = parse_decimal(csv_.cell(packet_));
    if (!number) {
      throw bad_cell(packet_, "a number");
    }
    row.packet = number->whole;
  }
  if (!csv_.cell(data_).empty()) {
    row.data = read_byte(data_);
  }
  if (!row.data || !csv_.cell(address_).empty()) {
    row.address = read_byte(address_);
    row.is_read = read_flag(direction_, "Read", "Write");
  }
  const std::string_view ack = csv_.cell(ack_);
  if (!text::equal_ignoring_case(ack, "Missing ACK/NAK")) {
    row.acknowledged = !text::equal_ignoring_case(ack, "NACK") && read_flag(ack_, "ACK", "NAK");
  }
}

void table_rows::read_table_row(table_row& row) {
  const std::string type = text::lower_case(csv_.cell(type_));
  if (type == "start" || type == "stop") {
    row.type = type == "start" ? table_row::kind::start : table_row::kind::stop;
    return;
  }
  if (type == "address") {
    row.address = read_byte(address_);
    row.is_read = read_flag(direction_, "true", "false");
  } else if (type == "data") {
    row.data = read_byte(data_);
  } else {
    throw bad_cell(type_, "start, address, data or stop");
  }
  if (!csv_.cell(ack_).empty() || csv_.cell(error_).empty()) {
    row.acknowledged = read_flag(ack_, "true", "false");
  }
}

byte_cell table_rows::read_byte(std::optional<std::size_t> column) const {
  const std::optional<byte_cell> byte = parse_byte_cell(csv_.cell(column));
  if (!byte) {
    throw bad_cell(column, "a byte such as 0xC5; export the table in hexadecimal");
  }
  return *byte;
}

bool table_rows::read_flag(std::optional<std::size_t> column, std::string_view yes,
                           std::string_view no) const {
  const std::string_view cell = csv_.cell(column);
  if (text::equal_ignoring_case(cell, yes) || text::equal_ignoring_case(cell, no)) {
    return text::equal_ignoring_case(cell, yes);
  }
  const std::optional<bool> truth = has_bounds() ? parse_truth(cell) : std::nullopt;
  if (!truth) {
    throw bad_cell(column, fmt::format("{} or {}", yes, no));
  }
  return *truth;
}

text::input_error table_rows::bad_cell(std::optional<std::size_t> column,
                                       std::string_view right) const {
  const std::string_view cell = csv_.cell(column);
  return csv_.error(fmt::format("the column {} {}; it must be {}",
                                text::quote(column ? csv_.header().names()[*column] : "data"),
                                cell.empty() ? "is empty" : "holds " + text::quote(cell), right));
}

}  // namespace is31sim::capture
