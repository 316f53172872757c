#include "testbench/formats/report/palette.h"

#include <array>
#include <string_view>
#include <utility>

#include "testbench/support/text/strings.h"

namespace is31sim::report {
namespace {

constexpr std::uint32_t amber = 0xFFB02E;

// Red, green and blue add up to white.
constexpr std::array<std::pair<std::string_view, std::uint32_t>, 11> named_colours{{
    {"red", 0xFF1810},
    {"green", 0x10FF30},
    {"blue", 0x1848FF},
    {"warm", 0xFFD9A0},
    {"white", 0xFFFFFF},
    {"yellow", 0xFFE020},
    {"orange", 0xFF7818},
    {"cyan", 0x20E8FF},
    {"pink", 0xFF70B8},
    {"purple", 0xA040FF},
    {"magenta", 0xFF30E0},
}};

std::uint32_t rgb_suggested_by(const std::string& name) {
  for (const auto& [word, rgb] : named_colours) {
    if (name.find(word) != std::string::npos || name == word.substr(0, 1)) {
      return rgb;
    }
  }
  return amber;
}

}  // namespace

std::optional<std::uint32_t> led_rgb(const board_spec& board, led_ref led) {
  const std::vector<int>& colours = board.chips.at(led.chip).led_colours;
  const int index = colours.empty() ? default_colour : colours.at(led.led);
  if (index == empty_position) {
    return std::nullopt;
  }
  if (index == default_colour) {
    return amber;
  }
  const colour_spec& colour = board.colours.at(index);
  return colour.rgb ? *colour.rgb : rgb_suggested_by(text::lower_case(colour.name));
}

}  // namespace is31sim::report
