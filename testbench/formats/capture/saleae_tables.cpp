// The three tables of decoded I2C that Saleae's Logic exports.
#include <fmt/format.h>

#include "testbench/formats/capture/table_rows.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

text::input_error lacks_columns(const csv_reader& csv, std::string_view wanted) {
  return csv.error(fmt::format(
      "no I2C was found: this table lacks some of the I2C analyser's columns, which are {}",
      wanted));
}

// name,type,start_time,duration,ack,address,read,data
class data_table_layout final : public table_layout {
 public:
  explicit data_table_layout(table_rows& rows) : rows_(rows), csv_(rows.csv()) {
    // Logic 2 leaves out a column that no row fills, as "data" is when every address was NACKed.
    if (!type_ || !address_ || !direction_ || !ack_) {
      throw lacks_columns(csv_, "type, start_time, ack, address, read and data");
    }
  }

  bool names_authors() const override { return name_.has_value(); }

  // A note or a row that is cut short has no type, and belongs to no analyser.
  author author_of_line() override {
    const std::string_view type = csv_.cell(type_);
    return {type.empty() ? "" : csv_.cell(name_), text::equal_ignoring_case(type, "address")};
  }

  void read_line() override {
    table_row row;
    row.time = rows_.read_time();
    const std::string type = text::lower_case(csv_.cell(type_));
    if (type == "start" || type == "stop") {
      row.type = type == "start" ? table_row::kind::start : table_row::kind::stop;
    } else if (type == "address") {
      row.address = rows_.read_byte(address_);
      row.is_read = rows_.read_flag(direction_, "true", "false");
    } else if (type == "data") {
      row.data = rows_.read_byte(data_);
    } else {
      throw rows_.bad_cell(type_, "start, address, data or stop");
    }
    if (row.type == table_row::kind::byte &&
        (!csv_.cell(ack_).empty() || csv_.cell(error_).empty())) {
      row.acknowledged = rows_.read_flag(ack_, "true", "false");
    }
    rows_.add(row);
  }

 private:
  table_rows& rows_;
  const csv_reader& csv_;
  table_rows::column name_ = csv_.header().find({"name"});
  table_rows::column type_ = csv_.header().find({"type"});
  table_rows::column address_ = csv_.header().find({"address"});
  table_rows::column direction_ = csv_.header().find({"read", "readwrite"});
  table_rows::column data_ = csv_.header().find({"data"});
  table_rows::column ack_ = csv_.header().find({"ack", "acknak", "acknack"});
  table_rows::column error_ = csv_.header().find({"error"});
};

// Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK
class analyser_export_layout final : public table_layout {
 public:
  explicit analyser_export_layout(table_rows& rows) : rows_(rows), csv_(rows.csv()) {
    if (!packet_ || !address_ || !data_ || !direction_ || !ack_) {
      throw lacks_columns(csv_, "Time [s], Packet ID, Address, Data, Read/Write and ACK/NAK");
    }
  }

  void read_line() override {
    table_row row;
    row.time = rows_.read_time();
    if (!csv_.cell(packet_).empty()) {
      const std::optional<decimal> number = parse_decimal(csv_.cell(packet_));
      if (!number) {
        throw rows_.bad_cell(packet_, "a number");
      }
      row.packet = number->whole;
    }
    if (!csv_.cell(data_).empty()) {
      row.data = rows_.read_byte(data_);
    } else if (csv_.file_ends_inside_a_line() && csv_.ends_row(data_)) {
      rows_.doubt_line();
    }
    if (!row.data || !csv_.cell(address_).empty()) {
      row.address = rows_.read_byte(address_);
      row.is_read = rows_.read_flag(direction_, "Read", "Write");
    }
    row.acknowledged = rows_.read_acknowledge(ack_, csv_.cell(ack_));
    rows_.add(row);
  }

 private:
  table_rows& rows_;
  const csv_reader& csv_;
  table_rows::column packet_ = csv_.header().find({"packetid"});
  table_rows::column address_ = csv_.header().find({"address"});
  table_rows::column data_ = csv_.header().find({"data"});
  table_rows::column direction_ = csv_.header().find({"read", "readwrite"});
  table_rows::column ack_ = csv_.header().find({"ack", "acknak", "acknack"});
};

// Time [s], Analyzer Name, Decoded Protocol Result. A result is "Setup Write to [0xA0] + ACK" or
// "0xFE + ACK".
class decoded_results_layout final : public table_layout {
 public:
  explicit decoded_results_layout(table_rows& rows) : rows_(rows), csv_(rows.csv()) {}

  bool names_authors() const override { return name_.has_value(); }

  author author_of_line() override {
    const std::string_view result = csv_.cell(result_);
    return {result.empty() ? "" : csv_.cell(name_), direction_of(result).has_value()};
  }

  void read_line() override {
    table_row row;
    row.time = rows_.read_time();
    const std::string_view result = csv_.cell(result_);
    const std::size_t plus = result.rfind('+');
    std::string_view shown = text::trim(result.substr(0, plus));
    const std::optional<bool> is_read = direction_of(shown);
    if (is_read && shown.back() == ']') {
      shown = shown.substr(shown.find('[') + 1);
      shown.remove_suffix(1);
    }
    const std::optional<byte_cell> byte = parse_byte_cell(shown);
    if (!byte || plus == std::string_view::npos) {
      throw rows_.bad_cell(result_, "like 'Setup Write to [0xA0] + ACK' or '0xC5 + ACK'");
    }
    (is_read ? row.address : row.data) = byte;
    row.is_read = is_read.value_or(false);
    row.acknowledged = rows_.read_acknowledge(result_, text::trim(result.substr(plus + 1)));
    row.packet = messages_ += is_read ? 1 : 0;
    rows_.add(row);
  }

 private:
  // True for a read, and empty if the result is no address.
  static std::optional<bool> direction_of(std::string_view result) {
    const std::string_view lead = result.substr(0, result.find('[') + 1);
    const bool is_read = text::equal_ignoring_case(lead, "Setup Read to [");
    return is_read || text::equal_ignoring_case(lead, "Setup Write to [") ? std::optional{is_read}
                                                                          : std::nullopt;
  }

  table_rows& rows_;
  const csv_reader& csv_;
  table_rows::column name_ = csv_.header().find({"analyzername"});
  table_rows::column result_ = csv_.header().find({"decodedprotocolresult"});
  std::int64_t messages_ = 0;
};

}  // namespace

const table_format logic_data_table{
    "Logic 2 data table",
    [](const csv_header& header) { return header.find_time() && header.find({"type"}); },
    nullptr,
    make_layout<data_table_layout>,
    true,
    table_format::address_bits::seven};

const table_format logic_analyser_export{
    "Saleae analyser export",
    [](const csv_header& header) {
      return header.find_time() &&
             (header.find({"packetid"}) || (header.find({"readwrite"}) && !header.find({"type"})));
    },
    nullptr,
    make_layout<analyser_export_layout>,
    false,
    table_format::address_bits::seven_or_eight};

const table_format logic_decoded_results{"table of Logic 1's decoded results",
                                         [](const csv_header& header) {
                                           return header.find_time() &&
                                                  header.find({"decodedprotocolresult"});
                                         },
                                         nullptr,
                                         make_layout<decoded_results_layout>,
                                         false,
                                         table_format::address_bits::seven_or_eight};

}  // namespace is31sim::capture
