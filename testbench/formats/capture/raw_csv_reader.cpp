#include "testbench/formats/capture/raw_csv_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

std::optional<bool> parse_level(std::string_view cell) {
  if (cell.size() == 1 && (cell[0] == '0' || cell[0] == '1')) {
    return cell[0] == '1';
  }
  const std::optional<decimal> number = parse_decimal(cell);
  if (number && number->femto == 0 && (number->whole == 0 || number->whole == 1)) {
    return number->whole == 1;
  }
  return std::nullopt;
}

// Row numbers, notes and analog channels show themselves within a few rows.
std::vector<std::size_t> digital_columns(csv_reader rows) {
  constexpr int rows_looked_at = 16;
  const std::vector<std::string>& names = rows.header().names();
  std::vector<int> levels_less_others(names.size());
  for (int row = 0; row < rows_looked_at && rows.next_row(); ++row) {
    for (std::size_t column = 0; column < names.size(); ++column) {
      levels_less_others[column] += parse_level(rows.cell(column)) ? 1 : -1;
    }
  }
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (column != rows.time_index() && !names[column].empty() && levels_less_others[column] >= 0) {
      columns.push_back(column);
    }
  }
  if (columns.empty()) {
    throw rows.error("no column holds the levels 0 and 1; export the digital channels");
  }
  return columns;
}

class raw_csv_reader final : public level_reader {
 public:
  explicit raw_csv_reader(const capture_file& file)
      : columns_(digital_columns({file.lines(), is_raw_csv_header})),
        rows_(file.lines(), is_raw_csv_header) {
    header_.format = "raw CSV";
    for (const std::size_t column : columns_) {
      header_.channels.push_back({"", rows_.header().names().at(column)});
    }
    has_row_ = rows_.next_row();
  }

  const level_header& header() const override { return header_; }

  void select(const std::vector<int>& channels) override {
    for (const int channel : channels) {
      selected_columns_.push_back(columns_[channel]);
    }
  }

  bool next(level_change& change) override {
    while (has_row_) {
      change = {rows_.read_time(), read_levels()};
      line_ = rows_.line();
      has_row_ = rows_.next_row();
      if (reported_ != change.levels) {
        reported_ = change.levels;
        return true;
      }
    }
    change.time = rows_.times().last();
    return false;
  }

  int line() const override { return line_; }
  picoseconds shift() const override { return rows_.times().shift(); }

 private:
  std::uint64_t read_levels() const {
    std::uint64_t levels = 0;
    for (std::size_t bit = 0; bit < selected_columns_.size(); ++bit) {
      const std::size_t column = selected_columns_[bit];
      const std::optional<bool> level = parse_level(rows_.cell(column));
      if (!level) {
        throw rows_.error(fmt::format("the level of {} is {}; it must be 0 or 1",
                                      text::quote(rows_.header().names()[column]),
                                      text::quote(rows_.cell(column))));
      }
      levels |= std::uint64_t{*level} << bit;
    }
    return levels;
  }

  std::vector<std::size_t> columns_;  // of each channel
  csv_reader rows_;
  level_header header_;
  std::vector<std::size_t> selected_columns_;
  bool has_row_ = false;
  int line_ = 0;
  std::optional<std::uint64_t> reported_;
};

}  // namespace

bool is_raw_csv_header(const csv_header& header) {
  const std::vector<std::string>& names = header.names();
  // A title such as "Time,09:30" is no header.
  const auto named = std::count_if(names.begin(), names.end(), [](const std::string& name) {
    return !name.empty() && name.find(':') == std::string::npos;
  });
  return named > 1 && header.find_time();
}

std::unique_ptr<level_reader> open_raw_csv(const capture_file& file) {
  return std::make_unique<raw_csv_reader>(file);
}

}  // namespace is31sim::capture
