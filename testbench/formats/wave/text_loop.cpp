#include "testbench/formats/wave/text_loop.h"

#include <endian.h>

#include <charconv>
#include <cstring>

namespace is31sim::wave {
namespace {

// A stamp's last eight digits are added to at once, as the bytes of one word.
constexpr int word_digits = 8;
constexpr std::uint64_t word_limit = 100'000'000;
constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;

// Added to a digit's character, this makes the byte overflow exactly when the digit does.
constexpr std::uint64_t carry_bias = 256 - 10 - '0';

std::uint64_t biased_digits(std::uint64_t number) {
  std::uint64_t word = 0;
  for (int digit = 0; digit < word_digits; ++digit, number /= 10) {
    word |= (number % 10 + carry_bias) << (8 * digit);
  }
  return word;
}

// Returns the carry.
std::uint64_t add_to_word(char* digits, std::uint64_t biased) {
  std::uint64_t word = 0;
  std::memcpy(&word, digits, sizeof word);
  const std::uint64_t sum = be64toh(word) + biased;
  // A byte that overflowed is now its digit; any other is 246 more than that.
  const std::uint64_t without_carry = sum >> 7 & each_byte;
  word = htobe64((sum - without_carry * (256 - 10)) | each_byte * '0');
  std::memcpy(digits, &word, sizeof word);
  return ~sum >> 63;
}

void add_to_digits_before(char* end, std::uint64_t amount) {
  for (; amount != 0; amount /= 10) {
    amount += *--end - '0';
    *end = static_cast<char>('0' + amount % 10);
  }
}

}  // namespace

void text_loop::clear() {
  text_.clear();
  stamp_ends_.clear();
}

// Nothing else in the changes has a '#'. If the stamps differ in length, none is used again.
void text_loop::find_stamps() {
  constexpr std::size_t shortest_change = 3;
  const std::string_view text = text_;
  std::size_t at = text.find('#');
  if (at == std::string_view::npos) {
    return;
  }
  const char* const end = text.data() + text.size();
  const std::size_t length = std::from_chars(&text[at + 1], end, first_ns_).ptr - &text[at];
  std::from_chars(&text[text.rfind('#') + 1], end, last_ns_);
  const std::size_t least_distance = length + 1 + shortest_change;
  stamp_ends_.resize(text.size() / least_distance + 1);
  auto next = stamp_ends_.begin();
  while (at < text.size()) {
    *next++ = at + length;
    at += least_distance;
    if (at < text.size() && text[at] != '#') {
      at = text.find('#', at);
    }
  }
  stamp_ends_.erase(next, stamp_ends_.end());
}

std::int64_t text_loop::repeats_possible(std::uint64_t period_ns) const {
  if (stamp_ends_.empty()) {
    return INT64_MAX;
  }
  std::uint64_t longer_from = 1;
  while (longer_from <= first_ns_) {
    longer_from *= 10;
  }
  if (longer_from < word_limit || last_ns_ >= longer_from) {
    return 0;
  }
  return static_cast<std::int64_t>((longer_from - 1 - last_ns_) / period_ns);
}

std::string_view text_loop::advance(std::uint64_t period_ns) {
  const std::uint64_t low = biased_digits(period_ns);
  const std::uint64_t high = period_ns / word_limit;
  char* const text = text_.data();
  const bool may_carry = first_ns_ / word_limit != (last_ns_ + period_ns) / word_limit;
  if (may_carry) {
    for (const std::uint32_t end : stamp_ends_) {
      char* const word = text + end - word_digits;
      add_to_digits_before(word, high + add_to_word(word, low));
    }
  } else {
#pragma GCC unroll 4
    for (const std::uint32_t end : stamp_ends_) {
      add_to_word(text + end - word_digits, low);
    }
  }
  first_ns_ += period_ns;
  last_ns_ += period_ns;
  return text_;
}

}  // namespace is31sim::wave
