// The export of Total Phase's Data Center, for a Beagle: a message a row, and * after a NACK.
#include <fmt/format.h>

#include <algorithm>

#include "testbench/formats/capture/table_rows.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

// A Beagle takes a sample at least this often.
constexpr picoseconds beagle_period = std::chrono::nanoseconds{100};

table_rows::column beagle_time_column(const csv_header& header) {
  return header.find({"msmsus", "msmsusns"});
}

// "13.389.200" is 13.3892: the later points only group the digits.
std::string ungrouped(std::string_view number) {
  std::string plain(number);
  const std::size_t point = plain.find_first_of(".,");
  if (point != std::string::npos) {
    plain.erase(std::remove_if(plain.begin() + static_cast<int>(point) + 1, plain.end(),
                               [](char letter) { return letter == '.' || letter == ','; }),
                plain.end());
  }
  return plain;
}

std::optional<whole_message::sent_byte> parse_starred(std::string_view word) {
  const bool is_nacked = text::ends_with(word, "*");
  const std::optional<std::uint8_t> value =
      parse_hex_byte(word.substr(0, word.size() - (is_nacked ? 1 : 0)));
  return value ? std::optional(whole_message::sent_byte{*value, !is_nacked}) : std::nullopt;
}

// Level,Index,m:s.ms.us,Dur,Len,Err,S/P,Addr,Record,Data,ASCII
class beagle_layout final : public table_layout {
 public:
  explicit beagle_layout(table_rows& rows) : rows_(rows), csv_(rows.csv()) {
    if (!duration_ || !bounds_ || !address_ || !data_) {
      throw csv_.error(
          "no I2C was found: this export of Data Center lacks some of the columns Dur, S/P, Addr "
          "and Data");
    }
    if (csv_.header().keys().back() == "ascii") {
      rows.csv().allow_wide_rows();
    }
    rows.set_least_uncertainty(beagle_period);
  }

  void read_line() override {
    const std::string record = text::lower_case(csv_.cell(record_));
    const std::string errors = text::upper_case(csv_.cell(errors_));
    const bool has_address = parse_starred(csv_.cell(address_)).has_value();
    if (record != "write transaction" && record != "read transaction") {
      if (errors.empty() && (has_address || record.empty())) {
        throw rows_.bad_cell(record_, "Write Transaction or Read Transaction");
      }
      damaged_ += errors.empty() ? 0 : 1;
      return;
    }
    // M: the Beagle came in after the START. P: the last byte is partial.
    if (errors.find('M') != std::string::npos || (!errors.empty() && !has_address)) {
      ++damaged_;
      return;
    }
    whole_message message = read_message();
    message.is_read = record[0] == 'r';
    if (errors.find('P') != std::string::npos && !message.data.empty()) {
      message.data.pop_back();
    }
    rows_.add(message, read_begin(), read_duration());
    damaged_ += errors.empty() ? 0 : 1;
  }

  void add_notes(capture_notes& notes) const override {
    if (damaged_ != 0) {
      notes.remarks.push_back(fmt::format(
          "Records that the Beagle marks with an error, of which only whole bytes after an address "
          "are applied: {}.",
          damaged_));
    }
  }

 private:
  whole_message read_message() {
    whole_message message;
    const auto address = parse_starred(csv_.cell(address_));
    if (!address) {
      throw rows_.bad_cell(address_, "a 7-bit address such as 50");
    }
    message.address = *address;
    const std::string bounds = text::upper_case(csv_.cell(bounds_));
    if (bounds.find_first_not_of("SP") != std::string::npos) {
      throw rows_.bad_cell(bounds_, "S, P or SP");
    }
    message.stops = text::ends_with(bounds, "P");
    std::string_view words = csv_.cell(data_);
    const bool is_last_column = data_ == csv_.header().names().size() - 1;
    for (std::string_view word = take_word(words); !word.empty(); word = take_word(words)) {
      const auto byte = parse_starred(word);
      if (!byte) {
        throw rows_.bad_cell(data_, "bytes such as 'FE C5'");
      }
      message.data.push_back(*byte);
      if (words.empty() && csv_.ends_row(data_) &&
          (word.size() == 1 || (!is_last_column && csv_.file_ends_inside_a_line()))) {
        rows_.doubt_line();
      }
    }
    std::string_view length = csv_.cell(length_);
    const std::optional<decimal> count = parse_decimal(take_word(length));
    if (count && count->whole != static_cast<std::int64_t>(message.data.size())) {
      throw csv_.error(fmt::format("the record has {} bytes, and the column 'Data' shows {}",
                                   count->whole, message.data.size()));
    }
    return message;
  }

  picoseconds read_begin() {
    constexpr std::int64_t most_minutes = 1'000'000;
    const std::string_view cell = csv_.cell(time_);
    const std::size_t colon = cell.find(':');
    const std::optional<decimal> minutes = parse_decimal(cell.substr(0, colon));
    std::optional<decimal> time = parse_decimal(ungrouped(cell.substr(colon + 1)));
    if (colon == std::string_view::npos || !minutes || !time || cell.find('-') != cell.npos ||
        minutes->whole > most_minutes) {
      throw rows_.bad_cell(time_, "a time such as 0:01.968.356");
    }
    time->whole += 60 * minutes->whole;
    return begins_.place(*time, cell);
  }

  picoseconds read_duration() const {
    const std::optional<decimal> span = parse_with_unit(ungrouped(csv_.cell(duration_)));
    if (!span || span->value() < 0) {
      throw rows_.bad_cell(duration_, "a time such as '278.100 us'");
    }
    return span_between({}, *span);
  }

  table_rows& rows_;
  const csv_reader& csv_;
  table_rows::column time_ = beagle_time_column(csv_.header());
  table_rows::column duration_ = csv_.header().find({"dur"});
  table_rows::column length_ = csv_.header().find({"len"});
  table_rows::column errors_ = csv_.header().find({"err"});
  table_rows::column bounds_ = csv_.header().find({"sp"});
  table_rows::column address_ = csv_.header().find({"addr"});
  table_rows::column record_ = csv_.header().find({"record"});
  table_rows::column data_ = csv_.header().find({"data"});
  time_column begins_;
  std::int64_t damaged_ = 0;
};

}  // namespace

const table_format beagle_export{
    "Total Phase Beagle export",
    [](const csv_header& header) { return beagle_time_column(header) && header.find({"record"}); },
    nullptr,
    make_layout<beagle_layout>,
    true,
    table_format::address_bits::seven};

}  // namespace is31sim::capture
