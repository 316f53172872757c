// A settled state of a board, as a golden holds it.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "testbench/engine/rules/bookmark.h"

namespace is31sim::report::golden {

inline constexpr std::array<std::string_view, 3> pin_names{"SDB", "IICRST", "INTB"};
inline constexpr std::array<std::string_view, 3> sync_names{"off", "master", "slave"};
inline constexpr std::array<std::string_view, 4> phase_names{"rise", "hold", "fall", "off"};

struct led_state {
  double milliamps = 0;  // nominal; when it breathes, at its brightest; 0 if it gives no light
  unsigned engines = 0;  // a bit for each running engine that drives it

  bool operator==(const led_state& other) const;  // to the digits that a golden keeps
  bool operator!=(const led_state& other) const { return !(*this == other); }
};

struct engine_state {
  std::int64_t start = 0;  // counts its starts, so that a restart is a change; 0 when not in use
  std::array<picoseconds, 4> phases{};
  int first_phase = 0;
  int loops = 0;
  bool ends_lit = false;

  bool operator==(const engine_state& other) const;
  bool operator!=(const engine_state& other) const { return !(*this == other); }
};

// Made as at power-on.
struct chip_state {
  chip_state(std::string chip_name, const model::part_info& chip_part, int chip_address);

  std::string name;
  const model::part_info* part;
  int address;
  std::vector<led_state> leds;
  std::array<engine_state, model::max_engines> engines{};
  std::array<bool, pin_names.size()> pins{true, false, true};
  // Its clock, which format 1 leaves as at power-on.
  std::int64_t pwm_hz;
  model::sync_role sync = model::sync_role::off;
};

struct snapshot {
  picoseconds time{0};
  std::vector<chip_state> chips;
  rules::bookmark moment = {};  // at which a run had this state
};

snapshot power_on_snapshot(const model::chip_list& chips);

// As a golden writes them.
std::string name_text(const chip_state& chip);    // in double quotes, unless it is one plain word
std::string to_text(const led_state& led);        // "off", "2.3203mA", "breath 1 3.2681mA"
std::string to_text(const engine_state& engine);  // "unused", "start 1 rise 840ms ..."
std::string to_text(const chip_state& chip);      // its name, part and address
std::string to_text(picoseconds time);            // "0.009523s"
std::string frequency_text(const chip_state& chip);  // "8400Hz"
std::string sync_text(const chip_state& chip);       // "master"

picoseconds as_stored(picoseconds time);  // to the microsecond

struct difference {
  std::string subject;  // "u1 SW3.CS5"
  std::string left;
  std::string right;
};

// LEDs come first, then engines, pins and clocks. Both snapshots have the same chips.
std::optional<difference> first_difference(const snapshot& left, const snapshot& right);
bool differ_only_in_clocks(const snapshot& left, snapshot right);
bool is_lit(const snapshot& board);

}  // namespace is31sim::report::golden
