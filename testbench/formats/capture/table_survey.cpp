#include "testbench/formats/capture/table_survey.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "testbench/formats/capture/sample_period.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

using notation = byte_cell::notation;

constexpr picoseconds standard_mode_clock = std::chrono::microseconds{10};
constexpr picoseconds slowest_drawn_clock = std::chrono::milliseconds{1};
constexpr int first_reserved_address = 0x78;

std::string only_analyser(const capture_file& file, const table_source& source) {
  const std::vector<std::string> names = table_rows::analysers_in(file, source);
  if (names.empty()) {
    throw file.error("no I2C was found: the table has no row with an address");
  }
  if (names.size() > 1) {
    throw file.error(fmt::format(
        "the bus is ambiguous: the table has the rows of the I2C analysers {} and {}; export one",
        text::quote(names[0]), text::quote(names[1])));
  }
  return names[0];
}

class table_surveyor {
 public:
  table_surveyor(const capture_file& file, const table_source& source)
      : file_(file), format_(*source.format), rows_(file, source) {}

  table_survey survey() {
    for (table_row row; rows_.next(row); previous_ = row) {
      found_.buses.insert(row.bus);
      note_time(row);
      note_notation(row.address);
      note_notation(row.data);
      note_address(row);
      note_packet(row);
    }
    if (addresses_.empty()) {
      throw file_.error("no I2C was found: the table has no row with an address");
    }
    found_.source = rows_.source();
    settle_times();
    settle_addresses();
    check_packets();
    return std::move(found_);
  }

 private:
  struct address_use {
    byte_cell cell;
    bool written = false;
    bool read = false;
    bool answered = false;
    int line = 0;
  };

  text::input_error error(const std::string& cause) const {
    return {{file_.name(), rows_.line()}, cause};
  }

  bool follows_in_message(const table_row& row) const {
    if (!previous_ || previous_->type != table_row::kind::byte || !row.data) {
      return false;
    }
    return format_.has_bounds || (row.packet && row.packet == previous_->packet);
  }

  void note_time(const table_row& row) {
    if (!previous_) {
      found_.first_time = row.time;
    } else if (row.time > previous_->time) {
      const picoseconds gap = row.time - previous_->time;
      if (follows_in_message(row)) {
        shortest_byte_ = std::min(shortest_byte_, gap);
        longest_byte_ = std::max(longest_byte_, gap);
      } else if (row.type == table_row::kind::byte && previous_->type == table_row::kind::byte) {
        shortest_between_ = std::min(shortest_between_, gap);
      }
    }
    if (first_rows_.times.size() < first_edges::enough) {
      first_rows_.times.push_back(row.time);
      first_rows_.resolution = rows_.times().resolution();
    }
  }

  void note_notation(const std::optional<byte_cell>& byte) {
    if (!byte) {
      return;
    }
    has_numbers_ =
        has_numbers_ || byte->written == notation::decimal || byte->written == notation::marked;
    found_.shows_characters = found_.shows_characters || byte->written == notation::character;
    if (has_numbers_ && found_.shows_characters) {
      throw error(
          "bytes are shown both as numbers and as characters; export the table in hexadecimal");
    }
  }

  void note_address(const table_row& row) {
    if (!row.address) {
      return;
    }
    const address_use first{*row.address, false, false, false, row.line};
    address_use& use =
        addresses_.try_emplace({row.address->value, row.address->written}, first).first->second;
    (row.is_read ? use.read : use.written) = true;
    use.answered = use.answered || row.data || row.acknowledged.value_or(false);
  }

  void note_packet(const table_row& row) {
    packets_differ_ = packets_differ_ || row.packet.value_or(0) != 0;
    if (!row.data && row.acknowledged == true && row.packet && previous_ &&
        row.packet == previous_->packet) {
      throw error("this row of a packet has no data; it must be a byte such as 0xC5");
    }
    if (row.data && row.packet) {
      ++data_rows_;
      const bool same_message =
          follows_in_message(row) &&
          (!row.address || (previous_->address && row.address->value == previous_->address->value &&
                            row.is_read == previous_->is_read));
      many_messages_ = many_messages_ || (data_rows_ > 1 && !same_message);
    }
  }

  void settle_times() {
    // From one message's last row to the next one's first are at least two bytes and a START.
    found_.clock = shortest_byte_ != model::never
                       ? std::min(shortest_byte_ / 9, slowest_drawn_clock)
                       : std::min(shortest_between_ / 21, standard_mode_clock);
    if (const std::optional<picoseconds> least = rows_.least_uncertainty()) {
      // A format that knows its sample period has times that were worked out, not written down.
      found_.resolution = least->count() != 0
                              ? *least
                              : sample_period(rows_.source().sample_hz, first_rows_).uncertainty();
    }
  }

  // Until 2020 the export showed the address byte whole, the direction in its lowest bit.
  void settle_addresses() {
    bool fits_8_bits = true;
    const address_use* too_high = nullptr;
    for (const auto& [key, use] : addresses_) {
      const int value = found_.value_of(use.cell);
      fits_8_bits = fits_8_bits && (value % 2 == 0 ? !use.read : !use.written);
      too_high = value > 0x7f ? &use : too_high;
    }
    if (too_high != nullptr && format_.addresses == table_format::address_bits::seven) {
      throw text::input_error({file_.name(), too_high->line},
                              fmt::format("0x{:02x} is no 7-bit address; as one it is 0x{:02x}",
                                          too_high->cell.value, too_high->cell.value / 2));
    }
    if (format_.addresses != table_format::address_bits::seven_or_eight) {
      found_.addresses_have_8_bits = too_high != nullptr;
      return;
    }
    found_.addresses_have_8_bits =
        too_high != nullptr || has_reserved_address() || (fits_8_bits && has_address_pair());
    if (fits_8_bits && !found_.addresses_have_8_bits) {
      found_.assumptions.emplace_back(
          "the export's addresses have 7 bits; before 2020 Logic wrote 8, and nothing here tells");
    }
  }

  bool has_reserved_address() const {
    return std::any_of(addresses_.begin(), addresses_.end(), [&](const auto& entry) {
      const address_use& use = entry.second;
      const int value = found_.value_of(use.cell);
      return use.answered && value >= first_reserved_address && (value % 2 == 0 || !use.written);
    });
  }

  bool has_address_pair() const {
    return std::any_of(addresses_.begin(), addresses_.end(), [&](const auto& entry) {
      const auto& [value, written] = entry.first;
      return value % 2 == 0 && addresses_.count({value + 1, written}) != 0;
    });
  }

  void check_packets() {
    constexpr std::int64_t longest_lone_message = 257;
    if (format_.has_bounds || packets_differ_ || data_rows_ < 2) {
      return;
    }
    if (many_messages_ || data_rows_ > longest_lone_message || longest_byte_.count() == 0 ||
        longest_byte_ - shortest_byte_ > shortest_byte_ / 2) {
      throw file_.error(
          "every Packet ID is 0, as Logic 2 writes this export, so the bounds of the transactions "
          "are lost; export Logic 2's data table (Export Table) or its raw data (File, Export "
          "Data) as CSV instead");
    }
    found_.assumptions.emplace_back(
        "the export holds one message, as its bytes are evenly spaced and every Packet ID is 0; if "
        "it is from Logic 2, export the data table instead");
  }

  const capture_file& file_;
  const table_format& format_;
  table_rows rows_;
  table_survey found_;
  std::optional<table_row> previous_;

  first_edges first_rows_;
  picoseconds shortest_byte_ = model::never;
  picoseconds longest_byte_{0};
  picoseconds shortest_between_ = model::never;
  bool has_numbers_ = false;
  std::map<std::pair<int, notation>, address_use> addresses_;
  std::int64_t data_rows_ = 0;
  bool packets_differ_ = false;
  bool many_messages_ = false;
};

}  // namespace

std::uint8_t table_survey::value_of(const byte_cell& byte) const {
  return byte.written == notation::digit && shows_characters ? '0' + byte.value : byte.value;
}

int table_survey::address_of(const byte_cell& byte) const {
  return value_of(byte) >> (addresses_have_8_bits ? 1 : 0) & 0x7f;
}

table_survey survey_table(const capture_file& file, table_source source) {
  source.analyser = only_analyser(file, source);
  return table_surveyor(file, source).survey();
}

}  // namespace is31sim::capture
