#include "testbench/formats/wave/vcd_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "testbench/support/text/errors.h"

namespace is31sim::wave {
namespace {

// Whole pages go to the file, in blocks that stay in the processor's cache.
constexpr std::size_t block_size = 256 * 1024;
constexpr std::size_t longest_word = 64;
constexpr std::size_t room_for_a_change = stamp_writer::room + longest_word + 32;

std::string_view text_between(const char* begin, const char* end) {
  return {begin, static_cast<std::size_t>(end - begin)};
}

// Printable ASCII, without the '#' and '$' that simple readers take for a time or a keyword.
std::string identifier(int index) {
  constexpr int first = '%';
  constexpr int count = '~' - first + 1;
  std::string code;
  for (; index >= 0; index = index / count - 1) {
    code += static_cast<char>(first + index % count);
  }
  return code;
}

std::string declaration(const signal_info& info, signal_id id) {
  switch (info.kind) {
    case signal_kind::bit:
      return fmt::format("$var wire 1 {} {} $end\n", identifier(id), info.name);
    case signal_kind::number:
      return fmt::format("$var wire {} {} {} [{}:0] $end\n", info.width, identifier(id), info.name,
                         info.width - 1);
    case signal_kind::real:
      return fmt::format("$var real 64 {} {} $end\n", identifier(id), info.name);
    case signal_kind::word:
      break;
  }
  return fmt::format("$var string 1 {} {} $end\n", identifier(id), info.name);
}

char* format_binary(char* out, std::int64_t value) {
  if (value == floating) {
    *out = 'z';
    return out + 1;
  }
  return std::to_chars(out, out + longest_word, static_cast<std::uint64_t>(value), 2).ptr;
}

char* format_whole(char* out, std::uint64_t value) {
  if (value >= three_digits.size()) {
    return std::to_chars(out, out + longest_word, value).ptr;
  }
  const std::array<char, 4> digits = three_digits[value];
  *out = digits[0];
  out += value >= 100 ? 1 : 0;
  *out = digits[1];
  out += value >= 10 ? 1 : 0;
  *out = digits[2];
  return out + 1;
}

char* format_real(char* out, std::uint64_t value) {
  out = format_whole(out, value / real_scale);
  const auto fraction = static_cast<std::uint32_t>(value % real_scale);
  if (fraction == 0) {
    return out;
  }
  out[0] = '.';
  std::memcpy(out + 1, three_digits[fraction / 10].data(), 4);
  out[4] = static_cast<char>('0' + fraction % 10);
  out += 5;
  while (out[-1] == '0') {
    --out;
  }
  return out;
}

}  // namespace

vcd_file::vcd_file(os::output_file& file, const time_window& window)
    : file_(file),
      window_{window.from, std::max(window.from, window.to)},
      next_stage_at_(model::saturating_add(window.from, picoseconds{1})),
      buffer_(block_size + room_for_a_change),
      end_(buffer_.data()),
      block_end_(end_ + block_size) {}

signal_id vcd_file::add(signal_info info, std::int64_t value) {
  const auto id = static_cast<signal_id>(variables_.size());
  const std::string code = identifier(id) + '\n';
  variable added{value, info.kind, static_cast<std::uint8_t>(code.size()), {}};
  code.copy(added.code.data(), added.code.size());
  variables_.push_back(added);
  add_alias(std::move(info), id);
  return id;
}

void vcd_file::add_alias(signal_info info, signal_id same_as) {
  declared_.push_back(std::move(info));
  declared_ids_.push_back(same_as);
}

void vcd_file::set_word(signal_id id, std::string_view word) {
  word = word.substr(0, longest_word);
  const auto index = std::find(words_.begin(), words_.end(), word) - words_.begin();
  if (static_cast<std::size_t>(index) == words_.size()) {
    words_.emplace_back(word);
  }
  set(id, index);
}

void vcd_file::begin_loop() {
  loop_.clear();
  loop_goes_on_at_ = end_;
}

std::int64_t vcd_file::repeat_loop(std::chrono::nanoseconds period, std::int64_t wanted) {
  loop_.add_text(text_between(loop_goes_on_at_, end_));
  loop_goes_on_at_ = nullptr;
  const std::int64_t count = std::min(wanted, loop_.repeats_possible(period.count()));
  for (std::int64_t pass = 0; pass < count && !loop_.empty() && !failure_; ++pass) {
    append(loop_.advance(period.count()));
  }
  move_to(now_ + period * count);
  return count;
}

void vcd_file::throw_if_failed() const {
  if (failure_) {
    std::rethrow_exception(failure_);
  }
}

bool vcd_file::finish(picoseconds time) {
  throw_if_failed();
  move_to(time);
  const bool window_began = now_ >= window_.from;
  if (stage_ == stage::before) {
    write_header(now_);
  }
  stage_ = stage::after;
  next_stage_at_ = model::never;
  end_ = stamps_.write(end_, std::min(now_, window_.to));
  file_.write(text_between(buffer_.data(), end_));
  flushed_ = bytes_written();
  end_ = buffer_.data();
  return window_began;
}

void vcd_file::change_stage() {
  if (stage_ == stage::before) {
    write_header(window_.from);
  }
  const bool inside = now_ < window_.to;
  stage_ = inside ? stage::inside : stage::after;
  next_stage_at_ = inside ? window_.to : model::never;
}

void vcd_file::write_header(picoseconds start) {
  append("$version is31sim $end\n$timescale 1ns $end\n");
  std::vector<std::string_view> scopes;
  for (const signal_info& info : declared_) {
    if (std::find(scopes.begin(), scopes.end(), info.scope) == scopes.end()) {
      scopes.emplace_back(info.scope);
    }
  }
  for (const std::string_view scope : scopes) {
    append(fmt::format("$scope module {} $end\n", scope));
    for (std::size_t index = 0; index < declared_.size(); ++index) {
      if (declared_[index].scope == scope) {
        append(declaration(declared_[index], declared_ids_[index]));
      }
    }
    append("$upscope $end\n");
  }
  append("$enddefinitions $end\n");

  std::array<char, room_for_a_change> line{};
  append(text_between(line.data(), stamps_.write(line.data(), start)));
  append("$dumpvars\n");
  for (const variable& shown : variables_) {
    append(text_between(line.data(), format_change(line.data(), shown)));
  }
  append("$end\n");
}

char* vcd_file::format_wide_value(char* out, const variable& shown) const {
  if (shown.kind == signal_kind::real) {
    *out = 'r';
    out = format_real(out + 1, shown.value);
  } else if (shown.kind == signal_kind::number) {
    *out = 'b';
    out = format_binary(out + 1, shown.value);
  } else {
    *out = 's';
    out = std::copy(words_[shown.value].begin(), words_[shown.value].end(), out + 1);
  }
  *out = ' ';
  return out + 1;
}

void vcd_file::append(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t room = block_end_ - end_;
    const std::size_t copied = bytes.copy(end_, room);
    end_ += copied;
    bytes.remove_prefix(copied);
    if (copied == room) {
      flush_block();
    }
  }
}

void vcd_file::flush_block() {
  const std::string_view overflow = text_between(block_end_, end_);
  if (loop_goes_on_at_ != nullptr) {
    loop_.add_text(text_between(loop_goes_on_at_, block_end_));
    loop_goes_on_at_ = buffer_.data();
  }
  try {
    file_.write({buffer_.data(), block_size});
    flushed_ += block_size;
  } catch (const text::output_error&) {
    failure_ = std::current_exception();
  }
  end_ = buffer_.data() + overflow.copy(buffer_.data(), overflow.size());
}

}  // namespace is31sim::wave
