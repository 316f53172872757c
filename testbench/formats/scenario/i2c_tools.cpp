#include "testbench/formats/scenario/i2c_tools.h"

#include <fmt/format.h>

#include "testbench/formats/scenario/messages.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

using byte_list = std::vector<std::uint8_t>;

constexpr std::size_t smbus_block_bytes = 32;

// Returns whether -r asks for a read-back. No other flag changes what goes on the bus.
bool read_flags(word_reader& words, std::string_view allowed) {
  bool reads_back = false;
  while (text::starts_with(words.rest(), "-")) {
    const std::string flags = text::lower_case(words.next());
    if (flags.find('m') != std::string::npos) {
      throw text::input_error(
          "-m depends on what the chip answers: write the whole value, without the mask");
    }
    if (flags.size() == 1 || flags.find_first_not_of(allowed, 1) != std::string::npos) {
      throw text::input_error(fmt::format("unknown option {}: use -y", text::quote(flags)));
    }
    reads_back = reads_back || flags.find('r') != std::string::npos;
  }
  return reads_back;
}

std::string read_tools_bus(word_reader& words) {
  const std::string_view bus = words.peek();
  if (looks_like_message(bus) || text::starts_with(text::lower_case(bus), "0x")) {
    throw text::input_error(
        fmt::format("the bus number is missing before {}: add it, as in -y 1", text::quote(bus)));
  }
  return words.at_quote() ? words.next_quoted()
                          : std::string(words.need("the bus number, as in -y 1"));
}

// 0 if `word` is no mode.
char mode_of(std::string_view word) {
  const std::string mode = text::lower_case(word);
  if (mode.empty() || std::string_view("bwcis").find(mode[0]) == std::string_view::npos) {
    return 0;
  }
  if (mode.substr(1) == "p") {
    throw text::input_error("these chips have no packet error checking: drop the mode's p");
  }
  return mode.size() == 1 ? mode[0] : '\0';
}

std::uint8_t tool_byte(std::string_view word) {
  return text::parse_integer(word, 0, 0xff, "a byte");
}

std::string packed(const std::string& transaction) {
  word_reader words(transaction);
  return pack_messages(words);
}

std::vector<std::string> pack_read(int address, std::uint8_t pointer, char mode,
                                   std::size_t count) {
  if (mode == 'c') {
    return {packed(fmt::format("w1@{} {}", address, pointer)),
            packed(fmt::format("r1@{}", address))};
  }
  return {packed(fmt::format("w1@{} {} r{}", address, pointer, count))};
}

std::vector<std::string> pack_i2cget(int address, word_reader& words) {
  if (words.empty()) {
    return {packed(fmt::format("r1@{}", address))};
  }
  const std::uint8_t pointer = tool_byte(words.next());
  const char mode = words.empty() ? 'b' : mode_of(words.next());
  if (mode == 0 || mode == 's') {
    throw text::input_error("the mode of i2cget must be b, w, c or i");
  }
  std::size_t count = mode == 'i' ? smbus_block_bytes : mode == 'w' ? 2 : 1;
  if (mode == 'i' && !words.empty()) {
    count = text::parse_integer(words.next(), 1, smbus_block_bytes, "a block's length");
  }
  words.need_end();
  return pack_read(address, pointer, mode, count);
}

byte_list i2cset_data(const std::vector<std::string_view>& values, char mode) {
  const bool is_block = mode == 'i' || mode == 's';
  const std::size_t most = is_block ? smbus_block_bytes : mode == 'c' ? 0 : 1;
  if (values.size() > most || (values.empty() && mode != 'c')) {
    throw text::input_error(
        fmt::format("i2cset takes one value, none with mode c, or up to {} followed by the mode i",
                    smbus_block_bytes));
  }
  if (mode == 'w') {
    const std::int64_t word = text::parse_integer(values[0], 0, 0xffff, "a word");
    return {static_cast<std::uint8_t>(word), static_cast<std::uint8_t>(word >> 8)};
  }
  byte_list data(mode == 's' ? 1 : 0, values.size());
  for (const std::string_view value : values) {
    data.push_back(tool_byte(value));
  }
  return data;
}

std::vector<std::string> pack_i2cset(int address, word_reader& words, bool reads_back) {
  const std::uint8_t pointer = tool_byte(words.need("the register"));
  std::vector<std::string_view> values;
  while (!words.empty() && mode_of(words.peek()) == 0) {
    values.push_back(words.next());
  }
  const char mode = !words.empty() ? mode_of(words.next()) : values.empty() ? 'c' : 'b';
  words.need_end();
  const byte_list data = i2cset_data(values, mode);
  std::vector<std::string> transactions = {
      packed(fmt::format("w{}@{} {}{}", data.size() + 1, address, pointer, format_bytes(data)))};
  if (reads_back && mode != 'i' && mode != 's') {
    transactions.push_back(pack_read(address, pointer, mode, data.size()).back());
  }
  return transactions;
}

}  // namespace

tool_command pack_tool_command(word_reader words) {
  words.take("$");
  words.take("sudo");
  const std::string_view path = words.next();
  const std::string tool = text::lower_case(path.substr(path.rfind('/') + 1));
  if (tool != "i2ctransfer" && tool != "i2cset" && tool != "i2cget") {
    return {};
  }
  const bool reads_back = read_flags(words, tool == "i2cset" ? "yfar" : "yfav");
  const std::string bus = read_tools_bus(words);
  if (tool == "i2ctransfer") {
    return {{pack_messages(words)}, bus};
  }
  const int address = text::parse_address(words.need("the chip's address"));
  return {tool == "i2cset" ? pack_i2cset(address, words, reads_back) : pack_i2cget(address, words),
          bus};
}

}  // namespace is31sim::scenario
