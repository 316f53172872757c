#include "testbench/formats/capture/table_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "testbench/support/text/strings.h"

namespace is31sim::capture {

std::optional<table_source> table_at(std::string_view line, int line_number,
                                     const std::vector<csv_start>& starts) {
  for (const table_format* format :
       {&logic_analyser_export, &logic_data_table, &logic_decoded_results, &beagle_export,
        &linux_trace, &sigrok_annotations}) {
    if (format->is_line != nullptr && format->is_line(line)) {
      return table_source{format, {line_number - 1}};
    }
    for (const csv_start& start : starts) {
      if (format->is_header != nullptr && format->is_header(start.header)) {
        return table_source{format, start};
      }
    }
  }
  return std::nullopt;
}

table_rows::table_rows(const capture_file& file, table_source source)
    : source_(std::move(source)), csv_(file, source_.start) {
  if (const auto time = csv_.header().find_time()) {
    time_index_ = time->column;
    times_ = time_column(source_.time_unit_exponent.value_or(time->unit_exponent.value_or(0)));
  }
  layout_ = source_.format->make_layout(*this);
}

std::vector<std::string> table_rows::analysers_in(const capture_file& file,
                                                  const table_source& source) {
  constexpr std::size_t most_names = 8;
  table_rows rows(file, source);
  if (!rows.layout_->names_authors()) {
    return {""};
  }
  std::vector<std::string> names;
  while (names.size() < most_names && rows.csv_.next_row()) {
    const table_layout::author author = rows.layout_->author_of_line();
    if (author.has_address &&
        std::none_of(names.begin(), names.end(), [&](const std::string& known) {
          return text::equal_ignoring_case(known, author.name);
        })) {
      names.emplace_back(author.name);
    }
  }
  return names;
}

bool table_rows::next(table_row& row) {
  while (ready_.empty()) {
    has_ended_ = has_ended_ || !read_line();
    if (has_ended_ && !layout_->drain() && ready_.empty()) {
      return false;
    }
  }
  row = ready_.front();
  ready_.pop_front();
  line_ = row.line;
  return true;
}

bool table_rows::read_line() {
  if (!std::exchange(holds_next_line_, false) && !csv_.next_row()) {
    return false;
  }
  if (is_of_other_analyser()) {
    return true;
  }
  const int line = csv_.line();
  try {
    layout_->read_line();
  } catch (const text::input_error& problem) {
    const text::source_location where = csv_.where();
    if (!csv_.is_cut_here()) {
      throw problem.at(where);
    }
    cut_line_ = line;
  }
  if (std::exchange(is_in_doubt_, false) && cut_line_ == 0) {
    holds_next_line_ = csv_.next_row();
    cut_line_ = holds_next_line_ ? 0 : line;
  }
  if (cut_line_ != 0) {
    ready_.clear();
  }
  return cut_line_ == 0;
}

bool table_rows::is_of_other_analyser() {
  const std::string_view name = layout_->author_of_line().name;
  return !name.empty() && !text::equal_ignoring_case(name, source_.analyser);
}

void table_rows::add_notes(capture_notes& notes) const {
  layout_->add_notes(notes);
  if (cut_line_ != 0) {
    notes.remarks.push_back(describe_cut(cut_line_));
  }
}

picoseconds table_rows::read_time() { return times_.read(csv_.cell(time_index_)); }

byte_cell table_rows::read_byte(column at) {
  const std::string_view cell = csv_.cell(at);
  const std::optional<byte_cell> byte = parse_byte_cell(cell);
  if (!byte) {
    throw bad_cell(at, "a byte such as 0xC5; export the table in hexadecimal");
  }
  if (csv_.ends_row(at) &&
      (lacks_digits(cell) || (csv_.file_ends_inside_a_line() && may_go_on(cell, *byte)))) {
    doubt_line();
  }
  return *byte;
}

bool table_rows::read_flag(column at, std::string_view yes, std::string_view no) const {
  const std::string_view cell = csv_.cell(at);
  if (text::equal_ignoring_case(cell, yes) || text::equal_ignoring_case(cell, no)) {
    return text::equal_ignoring_case(cell, yes);
  }
  const std::optional<bool> truth = yes == "true" ? parse_truth(cell) : std::nullopt;
  if (!truth) {
    throw bad_cell(at, fmt::format("{} or {}", yes, no));
  }
  return *truth;
}

std::optional<bool> table_rows::read_acknowledge(column at, std::string_view word) const {
  const std::string answer = text::upper_case(word);
  if (answer == "MISSING ACK/NAK") {
    return std::nullopt;
  }
  if (answer != "ACK" && answer != "NAK" && answer != "NACK") {
    throw bad_cell(at, "ACK or NAK");
  }
  return answer == "ACK";
}

text::input_error table_rows::bad_cell(column at, std::string_view right) const {
  const std::string_view cell = csv_.cell(at);
  return csv_.error(fmt::format("the column {} {}; it must be {}",
                                text::quote(at ? csv_.header().names()[*at] : "data"),
                                cell.empty() ? "is empty" : "holds " + text::quote(cell), right));
}

void table_rows::add(table_row row) {
  row.line = row.line != 0 ? row.line : csv_.line();
  ready_.push_back(row);
}

void table_rows::add(const whole_message& message, picoseconds begin, picoseconds duration) {
  begin = std::max(begin, last_end_);
  if (duration > model::longest_run - begin) {
    throw time_past_limit();
  }
  last_end_ = begin + duration;
  const picoseconds byte_time = duration / static_cast<std::int64_t>(message.data.size() + 1);

  table_row row;
  row.bus = message.bus;
  row.line = message.line;
  const auto add_bound = [&](table_row::kind type, picoseconds time) {
    table_row bound;
    bound.type = type;
    bound.time = time;
    bound.bus = message.bus;
    bound.line = message.line;
    add(bound);
  };
  add_bound(table_row::kind::start, begin);
  row.time = begin + byte_time / 18;
  row.address = byte_cell{message.address.value};
  row.is_read = message.is_read;
  row.acknowledged = message.address.acknowledged;
  add(row);
  row.address.reset();
  for (const whole_message::sent_byte& byte : message.data) {
    row.time += byte_time;
    row.data = byte_cell{byte.value};
    row.acknowledged = byte.acknowledged;
    add(row);
  }
  if (message.stops) {
    add_bound(table_row::kind::stop, last_end_);
  }
}

}  // namespace is31sim::capture
