#include "testbench/formats/capture/channel_names.h"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

constexpr int loosest_match = 2;

std::string squeezed(std::string_view name) {
  std::string letters = text::lower_case(name);
  letters.erase(std::remove(letters.begin(), letters.end(), ' '), letters.end());
  return letters;
}

bool is_called(const channel_name& channel, std::string_view wanted, int looseness) {
  if (looseness == 0) {
    return channel.name == wanted || channel.path() == wanted;
  }
  if (looseness == 1) {
    return text::ends_with("." + squeezed(channel.path()), "." + squeezed(wanted));
  }
  return channel.name.substr(channel.name.find_last_not_of("0123456789") + 1) == wanted;
}

// The number that `rest` begins with, unless it is a figure such as the 3 of "3V3".
std::optional<int> leading_number(std::string_view rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of(" _-["), rest.size()));
  int number = 0;
  const auto [end, problem] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
  rest.remove_prefix(end - rest.data());
  const bool ends_there = rest.empty() || std::isalpha(static_cast<unsigned char>(rest[0])) == 0 ||
                          text::starts_with(rest, "scl") || text::starts_with(rest, "sda");
  return problem == std::errc() && ends_there ? std::optional{number} : std::nullopt;
}

}  // namespace

// The last one counts, which is the name's before any scope's.
std::optional<int> bus_number_of(const channel_name& channel) {
  const std::string path = text::lower_case(channel.path());
  for (std::size_t at = path.size(); at-- > 0;) {
    const std::string_view rest = std::string_view{path}.substr(at);
    for (const std::string_view word : {"scl", "sda", "i2c", "iic", "twi", "bus", "wire"}) {
      if (const auto number = text::starts_with(rest, word)
                                  ? leading_number(rest.substr(word.size()))
                                  : std::nullopt) {
        return number;
      }
    }
  }
  return std::nullopt;
}

int likeness(const channel_name& channel, std::string_view line) {
  const std::string name = text::lower_case(channel.name);
  return name == line ? 2 : name.find(line) != std::string::npos ? 1 : 0;
}

std::string label_of(const std::vector<channel_name>& channels, int index) {
  const channel_name& channel = channels[index];
  const auto namesakes =
      std::count_if(channels.begin(), channels.end(),
                    [&](const channel_name& other) { return other.name == channel.name; });
  return namesakes == 1 ? channel.name : channel.path();
}

std::vector<int> channels_called(const std::vector<channel_name>& channels,
                                 std::string_view wanted) {
  std::vector<int> found;
  for (int looseness = 0; looseness <= loosest_match && found.empty(); ++looseness) {
    for (std::size_t index = 0; index < channels.size(); ++index) {
      if (is_called(channels[index], wanted, looseness)) {
        found.push_back(static_cast<int>(index));
      }
    }
  }
  return found;
}

}  // namespace is31sim::capture
