#include "testbench/formats/capture/raw_csv_layout.h"

#include <algorithm>
#include <cmath>

#include "testbench/formats/capture/sample_period.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

// What a spreadsheet puts around a line that has too few cells.
std::string_view without_padding(std::string_view line) {
  constexpr std::string_view padding = " \t;,|\"#";
  line.remove_prefix(std::min(line.find_first_not_of(padding), line.size()));
  return line.substr(0, line.find_last_not_of(padding) + 1);
}

std::optional<std::size_t> find_sample_numbers(const csv_header& header) {
  return header.find({"samples", "sample", "samplenumber"});
}

// sigrok names the column by its unit alone, or by what the times follow.
std::optional<csv_header::time_heading> find_any_time(const csv_header& header) {
  if (const auto heading = header.find_time()) {
    return heading;
  }
  if (const auto column =
          header.find({"milliseconds", "microseconds", "nanoseconds", "picoseconds"})) {
    return csv_header::time_heading{*column, exponent_of_time_unit(header.keys()[*column])};
  }
  if (const auto column = header.find({"timesamplerate"})) {
    return csv_header::time_heading{*column, std::nullopt};
  }
  return std::nullopt;
}

bool is_raw_csv_header(const csv_header& header) {
  const std::vector<std::string>& names = header.names();
  // A title such as "Time,09:30" is no header.
  const auto named = std::count_if(names.begin(), names.end(), [](const std::string& name) {
    return !name.empty() && name.find(':') == std::string::npos;
  });
  const auto logic = std::count(header.keys().begin(), header.keys().end(), "logic");
  return logic > 1 || (named > 1 && find_any_time(header));
}

// Row numbers, notes and analog channels show themselves within a few rows.
std::vector<std::size_t> digital_columns(csv_reader rows, std::optional<std::size_t> time) {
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
    if (column != time && !names[column].empty() && levels_less_others[column] >= 0) {
      columns.push_back(column);
    }
  }
  if (columns.empty()) {
    throw rows.error("no column holds the levels 0 and 1; export the digital channels");
  }
  return columns;
}

// In any smaller unit than seconds, rows this close would be less than 100 ns apart.
bool looks_like_seconds(csv_reader rows, std::size_t column) {
  constexpr int rows_looked_at = 1024;
  constexpr long double close = 1e-4L;
  std::optional<long double> last;
  int count = 0;
  for (; count < rows_looked_at && rows.next_row(); ++count) {
    const std::optional<decimal> time = parse_decimal(rows.cell(column));
    // Dates and times with a unit need none, and what is no time is refused when it is read.
    if (!time || (last && time->value() > *last && time->value() - *last < close)) {
      return true;
    }
    last = time->value();
  }
  return count < 2;
}

// sigrok writes 0 for every time if it has not learnt the rate by the first row.
bool stands_still(csv_reader rows, std::size_t column) {
  constexpr int rows_looked_at = 64;
  int zeros = 0;
  while (zeros < rows_looked_at && rows.next_row() && rows.cell(column) == "0") {
    ++zeros;
  }
  return zeros == rows_looked_at;
}

// sigrok counts in the largest of s, ms, us and so on that is no longer than a sample. Up to 0.5 it
// adds the period, rounded down, for each sample, so that 24 MHz looks 1.6% faster. Later versions
// start at 0 and round only the sum.
long double sigrok_ticks_a_sample(csv_reader rows, std::size_t column, double hertz) {
  long double ticks = 1 / static_cast<long double>(hertz);
  long double ticks_a_second = 1;
  while (ticks_a_second < hertz) {
    ticks_a_second *= 1000;
    ticks = ticks_a_second / hertz;
  }
  const std::optional<decimal> first =
      rows.next_row() ? parse_decimal(rows.cell(column)) : std::nullopt;
  const bool adds_periods =
      first && first->whole != 0 && std::fmod(first->value(), std::floor(ticks)) == 0;
  return adds_periods ? std::floor(ticks) : ticks;
}

}  // namespace

std::optional<csv_level> parse_level(std::string_view cell) {
  if (cell.size() == 1) {
    switch (cell[0]) {
      case '0':
      case 'l':
      case 'L':
        return csv_level::low;
      case '1':
      case 'h':
      case 'H':
        return csv_level::high;
      case 'z':
      case 'Z':
        return csv_level::undriven;
      case 'x':
      case 'X':
      case 'u':
      case 'U':
        return csv_level::unknown;
      default:
        return std::nullopt;
    }
  }
  const std::optional<decimal> number = parse_decimal(cell);
  if (number && number->femto == 0 && (number->whole == 0 || number->whole == 1)) {
    return number->whole == 1 ? csv_level::high : csv_level::low;
  }
  return std::nullopt;
}

bool raw_csv_finder::take(std::string_view line, const std::vector<csv_start>& starts) {
  if (without_padding(line).empty() || take_comment(without_padding(line))) {
    return false;
  }
  for (const csv_start& start : starts) {
    if (is_raw_csv_header(start.header)) {
      start_ = start;
      return true;
    }
  }
  if (std::any_of(starts.begin(), starts.end(),
                  [&](const csv_start& row) { return take_first_row(row); })) {
    return true;
  }
  line_before_ = starts;
  return false;
}

bool raw_csv_finder::take_comment(std::string_view line) {
  const std::string lower = text::lower_case(line);
  const std::size_t colon = lower.find(':');
  const std::string_view label = std::string_view(lower).substr(0, colon);
  const std::string_view value = without_padding(line.substr(colon + 1));
  if (lower.find("generated by libsigrok") != std::string::npos) {
    is_sigroks_ = true;
  } else if (colon != std::string::npos &&
             (text::ends_with(label, "samplerate") || text::ends_with(label, "sample rate"))) {
    sample_hz_ = parse_sample_rate(value.substr(0, text::lower_case(value).find("hz")));
  } else if (colon != std::string::npos && text::starts_with(label, "channels (")) {
    const std::size_t delimiter = value.find_first_of(csv_delimiters);
    channels_.clear();
    for (const std::string_view name :
         text::split(value, delimiter == std::string_view::npos ? ',' : value[delimiter])) {
      channels_.emplace_back(without_padding(name));
    }
  } else {
    return false;
  }
  return true;
}

// A header that has no time is known only by the row of levels below it, and sigrok may write none.
bool raw_csv_finder::take_first_row(const csv_start& row) {
  const std::vector<std::string>& cells = row.header.names();
  const auto levels = std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
    return parse_level(cell).has_value();
  });
  if (levels < 2 || !std::all_of(cells.begin(), cells.end(), [](const std::string& cell) {
        return cell.empty() || parse_level(cell) || parse_decimal(cell);
      })) {
    return false;
  }
  // Channels may be named by their numbers: 0,1,2,3.
  if (cells == channels_) {
    start_ = row;
    return true;
  }
  for (const csv_start& header : line_before_) {
    if (header.delimiter == row.delimiter && header.header.names().size() == cells.size()) {
      start_ = header;
      return true;
    }
  }
  std::vector<std::string> names = channels_;
  if (!channels_.empty() && cells.size() > channels_.size() && !cells[channels_.size()].empty()) {
    names.insert(names.begin(), "Time");
  }
  while (names.size() < cells.size()) {
    names.push_back("D" + std::to_string(names.size()));
  }
  start_ = {row.lines_above - 1, row.delimiter, csv_header({names.begin(), names.end()})};
  return true;
}

// By default sigrok calls every channel "logic", and names them in a comment.
csv_start raw_csv_finder::named_start() const {
  std::vector<std::string> names = start_.header.names();
  const std::vector<std::string>& keys = start_.header.keys();
  std::size_t channel = 0;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (keys[column] == "logic") {
      names[column] =
          channel < channels_.size() ? channels_[channel] : "D" + std::to_string(channel);
    }
    channel += keys[column] == "logic" || (channel > 0 && !keys[column].empty()) ? 1 : 0;
  }
  return {start_.lines_above, start_.delimiter, csv_header({names.begin(), names.end()})};
}

raw_csv_layout raw_csv_finder::layout(const capture_file& file,
                                      const capture_options& options) const {
  raw_csv_layout found;
  found.start = named_start();
  found.sample_hz = options.sample_hz ? options.sample_hz : sample_hz_;
  const auto rows = [&] { return csv_reader(file, found.start); };
  const auto fail = [&](const std::string& cause) {
    return text::input_error({file.name(), std::max(start_.lines_above, 1)}, cause);
  };

  const auto heading = find_any_time(start_.header);
  found.time_column = heading ? heading->column : find_sample_numbers(start_.header);
  found.level_columns = digital_columns(rows(), found.time_column);
  if (found.time_column && stands_still(rows(), *found.time_column)) {
    throw fail("the rows' times stay at 0; export every sample, with no column of times");
  }
  if (!heading) {
    if (!found.sample_hz) {
      throw fail(
          "the rows have no times and the file states no sample rate; give it, as in "
          "--sample-rate 4MHz, or head a column 'Time [s]'");
    }
    found.ticks_a_sample = 1;
    return found;
  }
  const std::string& key = start_.header.keys()[heading->column];
  const bool has_sigroks_unit = key == "timesamplerate" || (is_sigroks_ && key == "time") ||
                                (heading->unit_exponent && !start_.header.find_time());
  if (has_sigroks_unit && found.sample_hz && !options.time_unit_exponent) {
    found.ticks_a_sample = sigrok_ticks_a_sample(rows(), heading->column, *found.sample_hz);
  } else if (options.time_unit_exponent || heading->unit_exponent) {
    found.unit_exponent = options.time_unit_exponent.value_or(heading->unit_exponent.value_or(0));
  } else if (looks_like_seconds(rows(), heading->column)) {
    found.unit_is_assumed = true;
  } else {
    throw fail("the column " + text::quote(start_.header.names()[heading->column]) +
               " names no unit; give it, as in --time-unit us");
  }
  return found;
}

}  // namespace is31sim::capture
