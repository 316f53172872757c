// The VCD format: a header, a window of time, and the values that change in it.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <exception>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "testbench/formats/wave/settings.h"
#include "testbench/formats/wave/signals.h"
#include "testbench/formats/wave/stamp_writer.h"
#include "testbench/formats/wave/text_loop.h"
#include "testbench/formats/wave/timed_text.h"
#include "testbench/support/os/output_file.h"

namespace is31sim::wave {

using signal_id = int;
inline constexpr signal_id no_signal = -1;

// One change of a bit, ready to be copied. The default is no text.
struct bit_line {
  std::array<char, 7> text{};
  std::uint8_t size = 0;

  char* put(char* out) const {
    const bit_line copy = *this;  // since a store through `out` might change the original
    std::memcpy(out, &copy, sizeof copy);
    return out + copy.size;
  }
};

// Values set before the window are kept, and become its initial values.
class vcd_file {
 public:
  vcd_file(os::output_file& file, const time_window& window);

  // Both come before time moves. A word starts as "-".
  signal_id add(signal_info info, std::int64_t value = 0);
  void add_alias(signal_info info, signal_id same_as);
  const std::vector<signal_info>& signals() const { return declared_; }

  // An earlier time counts as the present.
  void move_to(picoseconds time) {
    if (time > now_) {
      now_ = time;
      if (now_ >= next_stage_at_) {
        change_stage();
      }
    }
  }

  void set(signal_id id, std::int64_t value) {
    variable& changed = variables_[id];
    if (changed.value != value) {
      changed.value = value;
      if (stage_ == stage::inside) {
        write_change(changed);
      }
    }
  }
  void set_word(signal_id id, std::string_view word);

  // As set(), but puts the change at `out`, for a timed_text, and returns its end.
  char* draft(char* out, signal_id id, std::int64_t value) {
    variable& changed = variables_[id];
    return std::exchange(changed.value, value) == value ? out : format_change(out, changed);
  }
  bit_line line_of(signal_id id, std::int64_t value) const;
  timed_text::builder& text_builder() { return builder_; }  // it is large, so all share one

  // Writes the step at `place`, and any more before `limit`. That changes no signal's value, so
  // whoever plays must bring them up to date before set(), and before the window begins.
  void play(timed_text::position& place, picoseconds limit);
  // The same, with the steps of `other` that come before those. Its next does not come before the
  // first of them.
  void play_merged(timed_text::position& place, timed_text::position& other, picoseconds limit);
  void assume(signal_id id, std::int64_t value) { variables_[id].value = value; }
  void before_window(std::function<void()> update_values) {
    update_values_ = std::move(update_values);
  }
  bool window_has_begun() const { return stage_ != stage::before; }

  // Writes the changes made between these two calls again, each time `period` later, and returns
  // how many times: perhaps fewer than `wanted`. All of that must lie inside the window. The loop
  // lasts whole nanoseconds, and begins where one stamp gives way to the next.
  void begin_loop();
  std::int64_t repeat_loop(std::chrono::nanoseconds period, std::int64_t wanted);

  // Changes may come from inside the SystemC kernel, which would garble an exception. So a failed
  // write is kept for these two to throw.
  void throw_if_failed() const;
  // False if the window had not begun by `time`.
  bool finish(picoseconds time);

  std::uint64_t bytes_written() const { return flushed_ + (end_ - buffer_.data()); }

 private:
  static constexpr std::size_t longest_word = 64;
  static constexpr std::size_t longest_line = longest_word + 32;

  enum class stage : std::uint8_t { before, inside, after };

  struct variable {
    std::int64_t value;
    signal_kind kind;
    std::uint8_t code_size;    // with its newline
    std::array<char, 4> code;  // the identifier
  };

  void change_stage();
  void write_header(picoseconds start);
  void write_change(const variable& changed) {
    write_up_to(format_change(stamps_.write(end_, now_), changed));
  }
  void write_up_to(char* end) {
    end_ = end;
    if (end >= block_end_) {
      flush_block();
    }
  }
  void play_step(timed_text::position& place);
  picoseconds quick_limit(picoseconds from) const;
  char* format_change(char* out, const variable& shown) const {
    const variable copy = shown;  // since a store through `out` might change the original
    if (copy.kind == signal_kind::bit) {
      *out++ = static_cast<char>('0' + copy.value);
    } else {
      out = format_wide_value(out, shown);
    }
    std::memcpy(out, copy.code.data(), copy.code.size());
    return out + copy.code_size;
  }
  char* format_wide_value(char* out, const variable& shown) const;
  void append(std::string_view bytes);
  void flush_block();

  os::output_file& file_;
  time_window window_;
  std::vector<signal_info> declared_;
  std::vector<signal_id> declared_ids_;
  std::vector<variable> variables_;
  std::vector<std::string> words_{"-"};

  std::function<void()> update_values_;

  picoseconds now_{0};
  stage stage_ = stage::before;
  picoseconds next_stage_at_;
  stamp_writer stamps_;

  std::vector<char> buffer_;
  char* end_;
  const char* block_end_;
  std::uint64_t flushed_ = 0;
  std::exception_ptr failure_;

  const char* loop_goes_on_at_ = nullptr;  // in the buffer; null outside a loop
  text_loop loop_;
  timed_text::builder builder_;
};

}  // namespace is31sim::wave
