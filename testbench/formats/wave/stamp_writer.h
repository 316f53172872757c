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
    if (ns >= prefix_.ends) {
      if (ns < million) {
        return write_number(out, ns, '\n');
      }
      prefix_ = prefix_of(ns);
    }
    const auto rest = static_cast<std::uint32_t>(ns + million - prefix_.ends);
    const std::array<char, 4> thousands = three_digits[rest / 1000];
    const std::array<char, 4> units = three_digits[rest % 1000];
    std::memcpy(out, prefix_.text.data(), prefix_.text.size());
    out += prefix_.size;
    std::memcpy(out, thousands.data(), thousands.size());
    std::memcpy(out + 3, units.data(), units.size());
    return out + 7;
  }

 private:
  static constexpr std::uint64_t million = 1'000'000;

  struct prefix {
    std::array<char, 16> text{};
    std::size_t size = 0;
    std::uint64_t ends = 0;
  };

  [[gnu::noinline]] static char* write_number(char* out, std::uint64_t number, char ending) {
    constexpr int most_digits = 10;  // the milliseconds of the longest run
    *out = '#';
    out = std::to_chars(out + 1, out + 1 + most_digits, number).ptr;
    *out = ending;
    return out + 1;
  }

  static prefix prefix_of(std::uint64_t ns) {
    prefix made;
    made.size = write_number(made.text.data(), ns / million, 0) - made.text.data() - 1;
    made.ends = (ns / million + 1) * million;
    return made;
  }

  prefix prefix_;
  std::uint64_t last_ = UINT64_MAX;
};

}  // namespace is31sim::wave
