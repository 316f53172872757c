#include "testbench/support/text/line_reader.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdint>
#include <cstring>
#include <optional>
#include <utility>

#include "testbench/support/text/strings.h"
#include "testbench/support/text/utf8.h"

namespace is31sim::text {
namespace {

constexpr std::size_t block_bytes = 64 << 10;
constexpr std::size_t bytes_to_detect_utf16 = 2;

// iconv must be given the encoding. With no BOM, UTF-16 has a zero in its first character, which is
// ASCII in every format that we read.
std::optional<encoding> utf16_order(std::string_view start) {
  if (start.size() < bytes_to_detect_utf16) {
    return std::nullopt;
  }
  if (starts_with(start, "\xff\xfe") || (start[0] != 0 && start[1] == 0)) {
    return encoding::utf16_little;
  }
  if (starts_with(start, "\xfe\xff") || (start[0] == 0 && start[1] != 0)) {
    return encoding::utf16_big;
  }
  return std::nullopt;
}

// ASCII with no NUL, tested a word at a time.
bool is_plain(std::string_view bytes) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  std::uint64_t seen = 0;
  for (; bytes.size() >= sizeof seen; bytes.remove_prefix(sizeof seen)) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof word);
    seen |= word | (word - ones);
  }
  for (const char byte : bytes) {
    seen |= byte == 0 ? 0x80 : static_cast<unsigned char>(byte);
  }
  return (seen & ones * 0x80) == 0;
}

}  // namespace

struct line_reader::state {
  source_location where;
  int file = -1;
  bool at_end = false;
  std::string raw;  // read, and not yet decoded
  bool has_begun = false;
  std::optional<encoding> utf16;
  bool after_cr = false;

  std::string text;  // decoded, with LF alone between lines
  std::size_t line_start = 0;
  bool text_is_plain = true;
  std::string converted;

  ~state() {
    if (file >= 0) {
      ::close(file);
    }
  }

  void read_block() {
    const std::size_t kept = raw.size();
    raw.resize(kept + block_bytes);
    ssize_t count = 0;
    do {
      count = ::read(file, raw.data() + kept, block_bytes);
    } while (count < 0 && errno == EINTR);
    if (count < 0) {
      throw unreadable();
    }
    raw.resize(kept + count);
    at_end = count == 0;
  }

  input_error unreadable() const {
    return {{where.file, 0}, fmt::format("cannot be read: {}", std::strerror(errno))};
  }

  void decode() {
    if (!has_begun) {
      if (raw.size() < bytes_to_detect_utf16 && !at_end) {
        return;
      }
      has_begun = true;
      utf16 = utf16_order(raw);
    }
    const std::size_t fresh = text.size();
    if (utf16) {
      raw.erase(0, located(where, [&] { return append_as_utf8(text, raw, *utf16); }));
    } else {
      text += raw;
      raw.clear();
    }
    unify_line_ends(fresh);
    text_is_plain = is_plain(text);
  }

  void unify_line_ends(std::size_t from) {
    if (!after_cr && text.find('\r', from) == std::string::npos) {
      return;
    }
    std::size_t kept = from;
    for (const char byte : std::string_view(text).substr(from)) {
      if (byte != '\n' || !after_cr) {
        text[kept++] = byte == '\r' ? '\n' : byte;
      }
      after_cr = byte == '\r';
    }
    text.resize(kept);
  }

  // Reads on until the line is whole or too long, and gives the place of its end.
  std::size_t read_to_line_end() {
    std::size_t end = std::string::npos;
    while (end == std::string::npos && !at_end && text.size() - line_start <= max_line_bytes) {
      text.erase(0, std::exchange(line_start, 0));
      const std::size_t searched = text.size();
      read_block();
      decode();
      end = text.find('\n', searched);
    }
    return std::min(end, text.size());
  }

  std::string_view as_utf8(std::string_view line) {
    if (line.find('\0') != std::string_view::npos) {
      throw input_error(where, "this is not a text file; save it as plain text (UTF-8)");
    }
    // Files joined with cat have a BOM on later lines too.
    constexpr std::string_view bom = "\ufeff";
    if (starts_with(line, bom)) {
      line.remove_prefix(bom.size());
    }
    if (is_utf8(line)) {
      return line;
    }
    converted.clear();
    located(where, [&] { return append_as_utf8(converted, line, encoding::windows_1252); });
    return converted;
  }
};

line_reader::line_reader(const std::string& path) : state_(std::make_unique<state>()) {
  state_->where.file = path == "-" ? "<stdin>" : path;
  state_->file = path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                             : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (state_->file < 0) {
    throw state_->unreadable();
  }
}

line_reader::line_reader(std::string name, std::string contents)
    : state_(std::make_unique<state>()) {
  state_->where.file = std::move(name);
  state_->raw = std::move(contents);
  state_->at_end = true;
  state_->decode();
}

line_reader::line_reader(std::string name, int descriptor) : state_(std::make_unique<state>()) {
  state_->where.file = std::move(name);
  state_->file = descriptor;
}

line_reader::line_reader(line_reader&&) noexcept = default;
line_reader::~line_reader() = default;

bool line_reader::next(std::string_view& line) {
  state& input = *state_;
  std::size_t end = std::string_view(input.text).find('\n', input.line_start);
  if (end == std::string_view::npos) {
    end = input.read_to_line_end();
  }
  if (input.line_start == input.text.size()) {
    if (!input.raw.empty()) {
      throw input_error(input.where, "this UTF-16 file is cut short; save it again");
    }
    return false;
  }
  if (input.where.line < INT_MAX) {
    ++input.where.line;
  }
  const std::string_view bytes(input.text.data() + input.line_start, end - input.line_start);
  input.line_start = std::min(end + 1, input.text.size());
  line = input.text_is_plain || is_plain(bytes) ? bytes : input.as_utf8(bytes);
  if (bytes.size() > max_line_bytes) {
    throw input_error(input.where, fmt::format("the line is longer than the limit of {} MiB",
                                               max_line_bytes >> 20));
  }
  return true;
}

source_location line_reader::where() const { return state_->where; }

int line_reader::line_number() const { return state_->where.line; }

}  // namespace is31sim::text
