// Formats a VCD's "#time" lines, which are two thirds of its bytes.
#pragma once

#include <is31sim/types.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <cstring>

namespace is31sim::wave {

constexpr std::uint64_t to_nanoseconds(picoseconds time) {
  return (static_cast<std::uint64_t>(time.count()) + 500) / 1000;
}

// The first time that rounds to a later stamp than `time` does.
constexpr picoseconds next_stamp_after(picoseconds time) {
  return picoseconds{static_cast<std::int64_t>(to_nanoseconds(time)) * 1000 + 500};
}

// "000\n" to "999\n".
inline constexpr auto three_digits = [] {
  std::array<std::array<char, 4>, 1000> table{};
  for (int n = 0; n < 1000; ++n) {
    table[n] = {static_cast<char>('0' + n / 100), static_cast<char>('0' + n / 10 % 10),
                static_cast<char>('0' + n % 10), '\n'};
  }
  return table;
}();

// Keeps the text of the whole milliseconds, and looks up the six digits after them. Times never go
// back.
class stamp_writer {
 public:
  static constexpr std::size_t room = 24;  // bytes that a write may touch

  // Writes nothing if `time` rounds to the last stamp. Returns the end of what it wrote.
  char* write(char* out, picoseconds time) {
    return time < millisecond_ends_ ? write_in_millisecond(out, time) : write_anew(out, time);
  }

  // The same for a time before millisecond_ends(), with no call to spoil a loop.
  char* write_in_millisecond(char* out, picoseconds time) {
    const auto ps = static_cast<std::uint32_t>((time - millisecond_begins_).count());
    const std::size_t ns = ps / 1000;
    if (ns == last_ns_) {
      return out;
    }
    last_ns_ = ns;
    const std::size_t us = ps / million;
    const std::array<char, 4> thousands = three_digits[us];
    const std::array<char, 4> units = three_digits[ns - us * 1000];
    std::memcpy(out, prefix_.data(), prefix_.size());
    out += prefix_size_;
    std::memcpy(out, thousands.data(), thousands.size());
    std::memcpy(out + 3, units.data(), units.size());
    return out + 7;
  }
  picoseconds millisecond_ends() const { return millisecond_ends_; }
  // After a copy of this one has written within the millisecond.
  void go_on_from(const stamp_writer& copy) { last_ns_ = copy.last_ns_; }

 private:
  static constexpr std::uint32_t million = 1'000'000;

  static char* write_number(char* out, std::uint64_t number) {
    constexpr int most_digits = 10;  // the milliseconds of the longest run
    *out = '#';
    return std::to_chars(out + 1, out + 1 + most_digits, number).ptr;
  }

  [[gnu::noinline]] char* write_anew(char* out, picoseconds time) {
    const std::uint64_t ns = to_nanoseconds(time);
    if (ns >= million) {
      prefix_size_ = write_number(prefix_.data(), ns / million) - prefix_.data();
      millisecond_begins_ = std::chrono::milliseconds{ns / million} - picoseconds{500};
      millisecond_ends_ = millisecond_begins_ + std::chrono::milliseconds{1};
      last_ns_ = million;
      return write_in_millisecond(out, time);
    }
    // The first millisecond has no prefix, and no zeros in its place.
    if (ns != last_ns_) {
      last_ns_ = ns;
      out = write_number(out, ns);
      *out++ = '\n';
    }
    return out;
  }

  std::array<char, 16> prefix_{};
  std::size_t prefix_size_ = 0;
  picoseconds millisecond_begins_{0};  // the first time that rounds into it
  picoseconds millisecond_ends_{0};
  std::size_t last_ns_ = million;  // within it
};

}  // namespace is31sim::wave
