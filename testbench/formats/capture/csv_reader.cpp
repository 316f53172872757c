#include "testbench/formats/capture/csv_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/formats/capture/level_reader.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

bool is_plain_letter(char letter) { return letter > ' ' && letter < '\x7f'; }

std::string_view trim_cell(std::string_view cell) {
  return cell.empty() || (is_plain_letter(cell.front()) && is_plain_letter(cell.back()))
             ? cell
             : text::trim(cell);
}

// Where the quoted cell that opens at `open` closes. Saleae writes the byte 22h as a lone quote,
// which opens nothing.
std::size_t closing_quote(std::string_view line, std::size_t open) {
  std::size_t at = line.find('"', open + 1);
  while (at != std::string_view::npos && line.substr(at, 2) == "\"\"") {
    at = line.find('"', at + 2);
  }
  return at;
}

// Bytes beyond ASCII stay, for the sake of "µs".
std::string key_of(std::string_view name) {
  std::string key;
  for (const char letter : text::lower_case(name)) {
    if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
        static_cast<unsigned char>(letter) > 0x7f) {
      key += letter;
    }
  }
  return key;
}

std::string plain_spaces(std::string_view name) {
  std::string plain;
  while (!name.empty()) {
    const std::size_t blank = text::blank_length(name);
    plain += blank != 0 ? ' ' : name[0];
    name.remove_prefix(std::max<std::size_t>(blank, 1));
  }
  return plain;
}

// A spreadsheet's #REF! or #### is a value that has been lost.
bool is_comment(std::string_view first_cell) {
  return first_cell == "#" || first_cell.substr(0, 2) == "# ";
}

bool is_blank_cell(std::string_view cell) { return cell.empty(); }

// The quick way for what analysers write. False if a cell needs more than leading spaces taken off.
bool split_plain_cells(std::string_view line, char delimiter,
                       std::vector<std::string_view>& cells) {
  const char* first = line.data();
  for (const char& letter : line) {
    if (letter == delimiter) {
      cells.emplace_back(first, &letter - first);
      first = &letter + 1;
    } else if (letter <= '"' || letter >= '\x7f') {
      if (letter != ' ' || &letter != first) {
        return false;
      }
      ++first;
    }
  }
  cells.emplace_back(first, line.data() + line.size() - first);
  return true;
}

}  // namespace

// Stops one cell past the limit, so that a line of nothing but commas takes little memory.
void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
  cells.clear();
  if (line.size() <= max_channels && split_plain_cells(line, delimiter, cells)) {
    return;
  }
  cells.clear();
  for (std::size_t at = 0; at <= line.size() && cells.size() <= max_channels;) {
    while (at < line.size() && line[at] == ' ') {
      ++at;
    }
    const std::size_t closed =
        at < line.size() && line[at] == '"' ? closing_quote(line, at) : std::string_view::npos;
    std::size_t end = closed == std::string_view::npos ? at : closed;
    while (end < line.size() && line[end] != delimiter) {
      ++end;
    }
    std::string_view cell = trim_cell(line.substr(at, end - at));
    if (closed != std::string_view::npos && cell.back() == '"') {
      cell = cell.substr(1, cell.size() - 2);
      cell = cell == "\"\"" ? cell.substr(1) : trim_cell(cell);
    }
    cells.push_back(cell);
    at = end + 1;
  }
}

csv_header::csv_header(const std::vector<std::string_view>& cells) {
  for (const std::string_view cell : cells) {
    names_.push_back(plain_spaces(cell));
    keys_.push_back(key_of(names_.back()));
  }
}

std::optional<std::size_t> csv_header::find(std::initializer_list<std::string_view> keys) const {
  const auto found = std::find_first_of(keys_.begin(), keys_.end(), keys.begin(), keys.end());
  return found == keys_.end() ? std::nullopt : std::optional<std::size_t>(found - keys_.begin());
}

std::optional<csv_header::time_heading> csv_header::find_time() const {
  for (std::size_t column = 0; column < keys_.size(); ++column) {
    for (const std::string_view word : {"time", "timestamp", "starttime"}) {
      if (!text::starts_with(keys_[column], word)) {
        continue;
      }
      const std::string_view unit = std::string_view(keys_[column]).substr(word.size());
      if (const std::optional<int> exponent = exponent_of_time_unit(unit);
          exponent || unit.empty()) {
        return time_heading{column, exponent};
      }
    }
  }
  return std::nullopt;
}

std::vector<csv_start> possible_starts(std::string_view line, int line_number) {
  std::vector<csv_start> starts;
  std::vector<std::string_view> cells;
  for (const char delimiter : csv_delimiters) {
    split_cells(line, delimiter, cells);
    if (cells.size() > 1) {
      starts.push_back({line_number, delimiter, csv_header(cells)});
    }
  }
  return starts;
}

csv_reader::csv_reader(const capture_file& file, csv_start start)
    : ends_inside_a_line_(file.ends_inside_a_line()),
      lines_(file.lines()),
      start_(std::move(start)),
      checks_width_(start_.delimiter != whole_lines) {
  for (std::string_view line; lines_.line_number() < start_.lines_above;) {
    if (!lines_.next(line)) {
      throw error("the file changed while it was read");
    }
  }
  const std::vector<std::string>& names = header().names();
  if (names.size() > max_channels) {
    throw too_many_channels(where());
  }
  const auto time = header().find_time();
  const auto worded = std::find_if(names.begin(), names.end(), [](const std::string& name) {
    return name.size() > 1 && !parse_decimal(name);
  });
  if (time || worded != names.end()) {
    worded_column_ = time ? time->column : worded - names.begin();
  }
}

bool csv_reader::next_row() {
  for (std::string_view line; lines_.next(line);) {
    split_cells(line, start_.delimiter, cells_);
    if (!is_comment(cells_[0]) && !std::all_of(cells_.begin(), cells_.end(), is_blank_cell) &&
        !repeats_header()) {
      check_width();
      return true;
    }
  }
  return false;
}

bool csv_reader::repeats_header() const {
  return worded_column_ && cell(worded_column_) == header().names()[*worded_column_];
}

// Cells that have slipped a column would be misread.
void csv_reader::check_width() const {
  const std::size_t width = header().names().size();
  if (checks_width_ && cells_.size() > width &&
      !std::all_of(cells_.begin() + static_cast<int>(width), cells_.end(), is_blank_cell)) {
    throw error(fmt::format(
        "this row has {} cells and the header {}{}", cells_.size(), width,
        start_.delimiter == ',' ? "; with decimal commas, put semicolons between cells" : ""));
  }
}

bool csv_reader::is_cut_here() {
  std::string_view line;
  cells_.clear();
  return ends_inside_a_line_ && !lines_.next(line);
}

std::string describe_cut(int line) {
  return fmt::format("The file is cut short inside line {}, which is left out.", line);
}

}  // namespace is31sim::capture
