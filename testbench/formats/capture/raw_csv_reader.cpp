#include "testbench/formats/capture/raw_csv_reader.h"

#include <fmt/format.h>

#include <cmath>

#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

class raw_csv_reader final : public level_reader {
 public:
  raw_csv_reader(const capture_file& file, const raw_csv_layout& layout)
      : layout_(layout), rows_(file, layout.start), times_(layout.unit_exponent) {
    header_.format = "raw CSV";
    header_.sample_hz = layout.sample_hz;
    for (const std::size_t column : layout.level_columns) {
      header_.channels.push_back({"", rows_.header().names().at(column)});
    }
  }

  const level_header& header() const override { return header_; }

  void select(const std::vector<int>& channels, std::uint64_t resting_low) override {
    for (const int channel : channels) {
      resting_ |= std::uint64_t{1} << selected_columns_.size() & ~resting_low;
      selected_columns_.push_back(layout_.level_columns[channel]);
    }
  }

  bool next(level_change& change) override {
    while (cut_line_ == 0 && rows_.next_row() && read_row(change)) {
      if (reported_ != change.levels) {
        reported_ = change.levels;
        return true;
      }
    }
    change.time = now_;
    return false;
  }

  int line() const override { return rows_.line(); }
  picoseconds shift() const override { return times_.shift(); }
  picoseconds resolution() const override { return times_.resolution(); }

  void add_notes(capture_notes& notes) const override {
    if (cut_line_ != 0) {
      notes.remarks.push_back(describe_cut(cut_line_));
    }
    if (layout_.unit_is_assumed && times_.has_bare_numbers()) {
      notes.assumptions.emplace_back(
          "times are in seconds, since their column names no unit; --time-unit gives another");
    }
  }

 private:
  bool read_row(level_change& change) {
    try {
      const picoseconds time = layout_.ticks_a_sample
                                   ? read_sample_time()
                                   : times_.read(rows_.cell(layout_.time_column));
      change = {time, read_levels()};
      now_ = time;
      return true;
    } catch (const text::input_error& problem) {
      const text::source_location where = rows_.where();
      if (!rows_.is_cut_here()) {
        throw problem.at(where);
      }
      cut_line_ = where.line;
      return false;
    }
  }

  picoseconds read_sample_time() {
    const std::string_view cell = rows_.cell(layout_.time_column);
    long double sample = rows_read_++;
    if (layout_.time_column) {
      const std::optional<decimal> ticks = parse_decimal(cell);
      if (!ticks) {
        throw text::input_error(
            fmt::format("{} is not a time; write a whole number", text::quote(cell)));
      }
      if (ticks->femto != 0) {
        throw text::input_error(
            fmt::format("the time {} is no whole number; give its unit, as in --time-unit us",
                        text::quote(cell)));
      }
      sample = std::ceil(ticks->value() / layout_.ticks_a_sample.value_or(1) - 1e-6L);
    }
    origin_ = rows_read_ == 1 ? std::min(sample, 0.0L) : origin_;
    const long double seconds = (sample - origin_) / layout_.sample_hz.value_or(1);
    if (seconds > model::to_seconds(model::longest_run)) {
      throw time_past_limit();
    }
    const picoseconds time{std::llround(std::max(seconds, -1.0L) * 1e12L)};
    if (time < now_) {
      throw time_goes_back(cell);
    }
    return time;
  }

  std::uint64_t read_levels() const {
    std::uint64_t levels = 0;
    for (std::size_t place = 0; place < selected_columns_.size(); ++place) {
      const std::size_t column = selected_columns_[place];
      const std::string_view cell = rows_.cell(column);
      // The usual cell is taken with no branch on its level, which cannot be predicted.
      if (cell.size() == 1 && (cell[0] == '0' || cell[0] == '1')) {
        levels |= static_cast<std::uint64_t>(cell[0] - '0') << place;
        continue;
      }
      const std::optional<csv_level> level = parse_level(cell);
      if (!level) {
        throw text::input_error(fmt::format("the level of {} is {}; it must be 0, 1, z or x",
                                            text::quote(rows_.header().names()[column]),
                                            text::quote(cell)));
      }
      const std::uint64_t bit = std::uint64_t{1} << place;
      levels |= *level == csv_level::high       ? bit
                : *level == csv_level::low      ? 0
                : *level == csv_level::undriven ? resting_ & bit
                                                : reported_.value_or(resting_) & bit;
    }
    return levels;
  }

  raw_csv_layout layout_;
  csv_reader rows_;
  time_column times_;
  level_header header_;
  std::vector<std::size_t> selected_columns_;
  std::uint64_t resting_ = 0;
  std::int64_t rows_read_ = 0;
  long double origin_ = 0;  // in samples
  picoseconds now_{0};
  int cut_line_ = 0;
  std::optional<std::uint64_t> reported_;
};

}  // namespace

std::unique_ptr<level_reader> open_raw_csv(const capture_file& file, const raw_csv_layout& layout) {
  return std::make_unique<raw_csv_reader>(file, layout);
}

}  // namespace is31sim::capture
