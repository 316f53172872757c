#include "testbench/formats/scenario/messages.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <optional>

#include "testbench/formats/board_file/limits.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

// In a packed transaction, each is followed by its `given` bytes.
struct message_head {
  std::uint16_t length = 0;
  std::uint16_t given = 0;
  std::uint8_t address = 0;
  bool is_read = false;
  char fill = 0;  // the suffix of the last byte given, if it had one
};

message_head take_head(std::string_view& packed, const char*& given) {
  message_head head;
  std::memcpy(static_cast<void*>(&head), packed.data(), sizeof head);
  given = packed.data() + sizeof head;
  packed.remove_prefix(sizeof head + head.given);
  return head;
}

std::uint8_t next_in_fill(std::uint8_t byte, char fill) {
  if (fill == 'p') {
    const auto mixed = static_cast<std::uint8_t>((byte ^ 27) + 13);
    return mixed << 1 | mixed >> 7;
  }
  return byte + (fill == '+' ? 1 : 0) - (fill == '-' ? 1 : 0);
}

void write_out(const message_head& head, const char* given, std::uint8_t* bytes) {
  std::copy_n(given, head.given, bytes);
  if (head.fill == '=') {
    std::fill(bytes + head.given, bytes + head.length, bytes[head.given - 1]);
  } else if (head.fill != 0) {
    for (std::size_t i = head.given; i < head.length; ++i) {
      bytes[i] = next_in_fill(bytes[i - 1], head.fill);
    }
  }
}

// Reads bytes until the message is full, one has a suffix, or they end.
void append_message(std::string& packed, message_head& head, word_reader& words) {
  const std::size_t head_at = packed.size();
  packed.resize(head_at + sizeof head);
  while (!head.is_read && head.given < head.length && head.fill == 0 && !words.empty() &&
         !looks_like_message(words.rest())) {
    std::string_view word = words.next();
    const char last = word.back() == 'P' ? 'p' : word.back();
    if (word.size() > 1 && (last == '=' || last == '+' || last == '-' || last == 'p')) {
      head.fill = last;
      word.remove_suffix(1);
    }
    packed += static_cast<char>(text::parse_integer(word, 0, 0xff, "a byte"));
    ++head.given;
  }
  std::memcpy(packed.data() + head_at, &head, sizeof head);
}

message_head parse_head(std::string_view word, std::optional<int> last_address) {
  const std::size_t at = word.find('@');
  if (at == std::string_view::npos && !last_address) {
    throw text::input_error(fmt::format("{} has no address: add one, as in {}@0x50",
                                        text::quote(word), text::printable(word.substr(0, 8))));
  }
  message_head head;
  head.is_read = word[0] == 'r' || word[0] == 'R';
  head.length = text::parse_integer(word.substr(0, at).substr(1), 0, limits::message_bytes,
                                    "a message's length");
  head.address =
      at == std::string_view::npos ? *last_address : text::parse_address(word.substr(at + 1));
  return head;
}

text::input_error left_over(std::string_view word, std::string_view name,
                            const message_head& head) {
  if (word[0] < '0' || word[0] > '9') {
    return text::input_error(fmt::format(
        "{} is not a message such as w2@0x50 or r1; a comment starts with #", text::quote(word)));
  }
  const char* advice = head.is_read     ? "a read takes no bytes; check them with `expect read`"
                       : head.fill != 0 ? "a byte with a suffix fills the rest of its message"
                                        : "make the length count every byte, the register too";
  return text::input_error(fmt::format("{} is one byte too many for {}: {}", text::quote(word),
                                       text::quote(name), advice));
}

}  // namespace

bool looks_like_message(std::string_view word) {
  const bool has_direction =
      word.size() > 1 && (word[0] == 'w' || word[0] == 'W' || word[0] == 'r' || word[0] == 'R');
  return has_direction && ((word[1] >= '0' && word[1] <= '9') || word[1] == '@' || word[1] == '?');
}

std::string pack_messages(word_reader& words) {
  std::string packed;
  std::optional<int> address;
  std::size_t bytes = 0;
  if (!looks_like_message(words.peek())) {
    throw text::input_error(fmt::format("{} is not a message such as w2@0x50 or r1@0x50",
                                        text::quote(words.need("a message, such as r1@0x50"))));
  }
  while (!words.empty()) {
    const std::string_view name = words.next();
    message_head head = parse_head(name, address);
    address = head.address;
    append_message(packed, head, words);
    if (!head.is_read && head.given < head.length && head.fill == 0) {
      throw text::input_error(fmt::format(
          "{} needs {} bytes and has {}: add the rest, fix the length, or end with a fill such as "
          "0x00=",
          text::quote(name), head.length, head.given));
    }
    if (!words.empty() && !looks_like_message(words.rest())) {
      throw left_over(words.peek(), name, head);
    }
    bytes += head.length + 1;
    if (bytes > limits::transaction_bytes) {
      throw text::input_error(
          fmt::format("the transaction is longer than the limit of {} MiB: split it",
                      limits::transaction_bytes >> 20));
    }
  }
  return packed;
}

std::string pack_bytes(word_reader& words) {
  std::string packed;
  message_head head;
  head.length = limits::message_bytes;
  append_message(packed, head, words);
  words.need_end();
  if (head.given == 0) {
    words.need("the bytes, such as 0x04");
  }
  return packed;
}

bool matches_bytes(std::string_view packed, const std::vector<std::uint8_t>& bytes) {
  const char* given = nullptr;
  const message_head head = take_head(packed, given);
  if (head.fill == 0 ? bytes.size() != head.given : bytes.size() < head.given) {
    return false;
  }
  std::uint8_t wanted = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    wanted = i < head.given ? given[i] : next_in_fill(wanted, head.fill);
    if (bytes[i] != wanted) {
      return false;
    }
  }
  return true;
}

long double transaction_size::duration(const model::master_timing& timing) const {
  const auto times = [](std::size_t count, picoseconds span) {
    return static_cast<long double>(count) * span.count();
  };
  return times(9 * bytes, timing.clock()) + times(messages, timing.start_hold + timing.low) +
         times(messages - 1, timing.start_setup) +
         times(1, timing.lead_in + timing.stop_setup + timing.lead_out);
}

transaction_size size_of(std::string_view packed) {
  transaction_size size;
  for (const char* given = nullptr; !packed.empty(); ++size.messages) {
    size.bytes += take_head(packed, given).length + 1;
  }
  return size;
}

const std::vector<i2c_message>& message_buffer::unpack(std::string_view packed) {
  const transaction_size size = size_of(packed);
  bytes_.resize(std::max(bytes_.size(), size.bytes));
  messages_.resize(size.messages);
  std::uint8_t* free = bytes_.data();
  for (i2c_message& message : messages_) {
    const char* given = nullptr;
    const message_head head = take_head(packed, given);
    write_out(head, given, free);
    message = {head.address, head.is_read, free, head.length};
    free += head.length;
  }
  return messages_;
}

std::string format_bytes(const std::vector<std::uint8_t>& bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text;
  text.reserve(5 * bytes.size());
  for (const std::uint8_t byte : bytes) {
    text += {' ', '0', 'x', digits[byte >> 4], digits[byte & 0xf]};
  }
  return text;
}

}  // namespace is31sim::scenario
