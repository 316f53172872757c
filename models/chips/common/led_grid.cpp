#include "models/chips/common/led_grid.h"

#include <algorithm>
#include <charconv>

#include "models/chips/common/letters.h"

namespace is31sim::model {
namespace {

bool take_start(std::string_view& rest, std::string_view start) {
  const bool found = same_letters(rest.substr(0, start.size()), start);
  rest.remove_prefix(found ? start.size() : 0);
  return found;
}

// 0, which no row or column has, if there is no number.
int take_number(std::string_view& rest) {
  int number = 0;
  rest.remove_prefix(std::from_chars(rest.data(), rest.data() + rest.size(), number).ptr -
                     rest.data());
  return number;
}

// "SW3", "SW7-12", "SW7-SW12", "SW*" or "*".
std::optional<axis_range> parse_axis(std::string_view word, const led_axis& axis) {
  word.remove_prefix(std::min(word.find_first_not_of(" \t"), word.size()));
  word = word.substr(0, word.find_last_not_of(" \t") + 1);
  const bool has_prefix = take_start(word, axis.prefix);
  if (word == "*") {
    return axis_range{1, axis.count};
  }
  axis_range range;
  range.first = range.last = take_number(word);
  if (take_start(word, "-") || take_start(word, "–")) {
    take_start(word, axis.prefix);
    range.last = take_number(word);
  }
  const bool is_valid = has_prefix && word.empty() && range.first >= 1 &&
                        range.first <= range.last && range.last <= axis.count;
  return is_valid ? std::optional{range} : std::nullopt;
}

// One letter begins too many other words, so it must have its number or star.
bool begins_with_axis(std::string_view word, const led_axis& axis) {
  return !axis.prefix.empty() && take_start(word, axis.prefix) &&
         (axis.prefix.size() > 1 || word.find_first_of("0123456789*") == 0);
}

}  // namespace

std::vector<int> led_range::leds() const {
  std::vector<int> all;
  for (int row = rows.first; row <= rows.last; ++row) {
    for (int column = columns.first; column <= columns.last; ++column) {
      all.push_back((row - 1) * row_length + column - 1);
    }
  }
  return all;
}

std::optional<int> led_grid::at(int row, int column) const {
  if (row < 1 || row > rows.count || column < 1 || column > columns.count) {
    return std::nullopt;
  }
  return (row - 1) * columns.count + column - 1;
}

std::string led_grid::name_at(int row, int column) const {
  std::string text;
  if (has_rows()) {
    text.append(rows.prefix).append(std::to_string(row)).append(separator);
  }
  return text.append(columns.prefix).append(std::to_string(column));
}

std::string led_grid::name(int led) const {
  return name_at(led / columns.count + 1, led % columns.count + 1);
}

std::string led_grid::run_name(int first, int last) const {
  return last > first ? name(first) + "-" + std::to_string(last % columns.count + 1) : name(first);
}

std::optional<led_range> led_grid::parse(std::string_view pattern) const {
  std::optional<axis_range> down = axis_range{1, rows.count};
  if (has_rows() && pattern != "*") {
    const std::size_t split = pattern.find(separator);
    if (split == std::string_view::npos) {
      return std::nullopt;
    }
    down = parse_axis(pattern.substr(0, split), rows);
    pattern.remove_prefix(split + separator.size());
  }
  const std::optional<axis_range> across = parse_axis(pattern, columns);
  if (!down || !across) {
    return std::nullopt;
  }
  return led_range{*down, *across, columns.count};
}

bool led_grid::may_begin_pattern(std::string_view word) const {
  return begins_with_axis(word, rows) || begins_with_axis(word, columns) || take_start(word, "*");
}

}  // namespace is31sim::model
