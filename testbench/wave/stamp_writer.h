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

// "000\n" to "999\n".
inline constexpr auto three_digits = [] {
  std::array<std::array<char, 4>, 1000> table{};
  for (int n = 0; n < 1000; ++n) {
    table[n] = {static_cast<char>('0' + n / 100), static_cast<char>('0' + n / 10 % 10),
                static_cast<char>('0' + n % 10), '\n'};
  }
  return table;
}();

// Keeps the text of the whole milliseconds, and looks up the six digits after them.
class stamp_writer {
 public:
  static constexpr std::size_t room = 24;  // bytes that write() may touch

  // Writes nothing if `time` rounds to the last stamp. Returns the end of what it wrote.
  char* write(char* out, picoseconds time) {
    const std::uint64_t ns = to_nanoseconds(time);
    if (ns == last_) {
      return out;
    }
    last_ = ns;
    if (ns >= prefix_ends_) {
      if (ns < million) {
        return write_in_full(out, ns);
      }
      renew_prefix(ns);
    }
    const auto rest = static_cast<std::uint32_t>(ns + million - prefix_ends_);
    std::memcpy(out, prefix_.data(), prefix_.size());
    out += prefix_size_;
    std::memcpy(out, three_digits[rest / 1000].data(), 4);
    std::memcpy(out + 3, three_digits[rest % 1000].data(), 4);
    return out + 7;
  }

 private:
  static constexpr std::uint64_t million = 1'000'000;

  static char* write_in_full(char* out, std::uint64_t ns) {
    *out = '#';
    out = std::to_chars(out + 1, out + room, ns).ptr;
    *out = '\n';
    return out + 1;
  }

  void renew_prefix(std::uint64_t ns) {
    const std::uint64_t milliseconds = ns / million;
    char* const end = std::to_chars(&prefix_[1], prefix_.data() + prefix_.size(), milliseconds).ptr;
    prefix_size_ = end - prefix_.data();
    prefix_ends_ = (milliseconds + 1) * million;
  }

  std::array<char, 16> prefix_{'#'};
  std::size_t prefix_size_ = 0;
  std::uint64_t prefix_ends_ = 0;
  std::uint64_t last_ = UINT64_MAX;
};

}  // namespace is31sim::wave
