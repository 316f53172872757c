#include "testbench/formats/wave/vcd_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "testbench/support/text/errors.h"

namespace is31sim::wave {
namespace {

// Whole pages go to the file, in blocks that stay in the processor's cache.
constexpr std::size_t block_size = 256 * 1024;
// Two texts may be played before anyone looks for the block's end.
constexpr std::size_t room_after_block =
    2 * (timed_text::most_bytes + timed_text::most_steps * stamp_writer::room);
constexpr int longest_number = 64;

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

struct binary_byte {
  std::array<char, 8> digits;
  int count;
};

constexpr auto binary_bytes = [] {
  std::array<binary_byte, 256> table{};
  for (int byte = 0; byte < 256; ++byte) {
    binary_byte& made = table[byte];
    for (int bit = 7; bit >= 0; --bit) {
      if (byte >> bit != 0 || bit == 0) {
        made.digits[made.count++] = static_cast<char>('0' + (byte >> bit & 1));
      }
    }
  }
  return table;
}();

char* format_binary(char* out, std::int64_t value) {
  if (static_cast<std::uint64_t>(value) < binary_bytes.size()) {
    const binary_byte& byte = binary_bytes[value];
    std::memcpy(out, byte.digits.data(), byte.digits.size());
    return out + byte.count;
  }
  if (value == floating) {
    *out = 'z';
    return out + 1;
  }
  return std::to_chars(out, out + longest_number, static_cast<std::uint64_t>(value), 2).ptr;
}

char* format_whole(char* out, std::uint64_t value) {
  if (value >= three_digits.size()) {
    return std::to_chars(out, out + longest_number, value).ptr;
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

// Nearly every byte of a file comes from here. It is a local copy of the file's state, since a
// store through `out` might change any member.
struct quick_player {
  stamp_writer stamps;
  char* out;
  picoseconds now{0};

  // Plays at least one step. All are within the stamps' millisecond.
  [[gnu::always_inline]] void play(timed_text::position& place, picoseconds limit) {
    const timed_text::step* step = place.next;
    const char* text = place.text;
    const picoseconds origin = place.origin;
    do {
      if (const std::size_t size = step->size; size != 0) {
        out = stamps.write_in_millisecond(out, origin + step->offset);
        std::memcpy(out, text, timed_text::copy_size);
        if (__builtin_expect(size > timed_text::copy_size, false)) {
          for (std::size_t at = timed_text::copy_size; at < size; at += timed_text::copy_size) {
            std::memcpy(out + at, text + at, timed_text::copy_size);
          }
        }
        out += size;
        text += size;
      }
    } while ((++step)->offset < limit - origin);
    now = origin + step[-1].offset;
    place.go_to(step, text);
  }
};

}  // namespace

vcd_file::vcd_file(os::output_file& file, const time_window& window)
    : file_(file),
      window_{window.from, std::max(window.from, window.to)},
      next_stage_at_(model::saturating_add(window.from, picoseconds{1})),
      buffer_(block_size + room_after_block),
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

bit_line vcd_file::line_of(signal_id id, std::int64_t value) const {
  const std::string text = static_cast<char>('0' + value) + identifier(id) + '\n';
  bit_line line;
  line.size = text.copy(line.text.data(), line.text.size());
  return line;
}

// How far a quick_player may go from there: nowhere, if that is not inside the window and the
// millisecond, or is in the past.
picoseconds vcd_file::quick_limit(picoseconds from) const {
  return stage_ == stage::inside && from >= now_
             ? std::min(stamps_.millisecond_ends(), next_stage_at_)
             : from;
}

void vcd_file::play(timed_text::position& place, picoseconds limit) {
  do {
    if (const picoseconds quick_until = quick_limit(place.due); place.due < quick_until) {
      quick_player player{stamps_, end_};
      player.play(place, std::min(limit, quick_until));
      stamps_.go_on_from(player.stamps);
      now_ = player.now;
      write_up_to(player.out);
    } else {
      play_step(place);
    }
  } while (place.due < limit);
}

void vcd_file::play_merged(timed_text::position& place, timed_text::position& other,
                           picoseconds limit) {
  limit = std::min(limit, quick_limit(place.due));
  if (place.due >= limit) {
    play_step(place);
    return;
  }
  quick_player player{stamps_, end_};
  for (;;) {
    player.play(place, other.due < limit ? other.due + picoseconds{1} : limit);
    if (place.due >= limit) {
      break;
    }
    player.play(other, place.due);
  }
  stamps_.go_on_from(player.stamps);
  now_ = player.now;
  write_up_to(player.out);
}

void vcd_file::play_step(timed_text::position& place) {
  move_to(place.due);
  if (stage_ == stage::inside && place.next->size != 0) {
    write_up_to(std::copy_n(place.text, place.next->size, stamps_.write(end_, now_)));
  }
  place.advance();
}

void vcd_file::begin_loop() {
  loop_.clear();
  loop_goes_on_at_ = end_;
}

std::int64_t vcd_file::repeat_loop(std::chrono::nanoseconds period, std::int64_t wanted) {
  loop_.add_text(text_between(loop_goes_on_at_, end_));
  loop_goes_on_at_ = nullptr;
  loop_.find_stamps();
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
  if (update_values_) {
    update_values_();
  }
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

  std::array<char, longest_line> line{};
  append(text_between(line.data(), stamps_.write(line.data(), start)));
  append("$dumpvars\n");
  for (const variable& shown : variables_) {
    append(text_between(line.data(), format_change(line.data(), shown)));
  }
  append("$end\n");
}

[[gnu::noinline]] char* vcd_file::format_wide_value(char* out, const variable& shown) const {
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
