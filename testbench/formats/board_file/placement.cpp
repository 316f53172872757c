#include "testbench/formats/board_file/placement.h"

#include <fmt/format.h>

#include "testbench/formats/board_file/words.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {

int parse_lone_address(std::string_view word) {
  const std::string_view address = text::trim(word);
  if (const std::size_t gap = address.find_first_of(", \t"); gap != std::string_view::npos) {
    throw text::input_error(fmt::format("{} is not key=value, as name=left is",
                                        text::quote(text::trim(address.substr(gap + 1)))));
  }
  return text::parse_address(address);
}

std::string parse_name(std::string_view word) {
  if (text::trim(word).empty()) {
    throw text::input_error("the name is empty: give one, or leave the key out");
  }
  return std::string(text::trim(word));
}

void set_via(bus_place& place, std::string_view word) {
  place.via = text::trim(word);
  if (place.via.empty()) {
    throw text::input_error("via is empty: give a switch and its channel, as in via=mux.3");
  }
}

std::string format_place(const bus_place& place) {
  if (!place.via.empty()) {
    const bool is_plain = as_word(place.via.substr(0, place.via.rfind('.')))[0] != '"';
    return " via=" + (is_plain ? place.via : as_word(place.via));
  }
  return place.bus_number() == 0 ? "" : fmt::format(" bus={}", place.bus_number());
}

}  // namespace is31sim::scenario
