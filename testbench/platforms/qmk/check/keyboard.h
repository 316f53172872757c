// A keyboard's LEDs, as its own files describe them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "testbench/engine/simulation/board_spec.h"
#include "testbench/platforms/qmk/check/keyboard_folder.h"
#include "testbench/platforms/qmk/processor/processor.h"
#include "testbench/support/text/errors.h"

namespace is31sim::qmk {

inline constexpr std::array<const char*, 3> colour_names{"red", "green", "blue"};

struct table_row {
  text::source_location where;  // of line 0 if the table leaves it out
  long chip = 0;
  std::vector<int> leds;  // of the part, for each colour; empty if the row cannot be used
  std::string bad_led;    // a name or a value that is no LED of the part
};

// One of the matrix's LEDs as QMK counts them: a key's, an indicator or underglow.
struct matrix_led {
  std::optional<std::array<double, 2>> point;
  std::optional<std::array<int, 2>> switch_at;  // its key's row and column
  bool is_underglow = false;
  int half = 0;
  int row = 0;  // of the table, which may be too short for it
  pixel_spec pixel;
};

struct keyboard {
  keyboard_settings settings;
  std::string library;  // compiled
  std::vector<std::string> inputs;

  std::vector<table_row> rows;
  std::vector<matrix_led> leds;
  std::vector<int> addresses;  // of one half's chips
  int halves = 1;
  int max_brightness = 0;
  std::array<std::uint8_t, 256> curve{};
  qmk::processor mcu;
  std::optional<std::uint32_t> cpu_hz;
  std::vector<std::string> remarks;
  board_spec board;

  // Null if it has no row that can be used.
  const table_row* row_of(const matrix_led& led) const;
  int chip_of(const matrix_led& led) const;  // on the board; it needs such a row
  std::string name_of(int led) const;        // "key F12 (LED 12)"
};

// Throws text::input_error with the reason if it cannot be checked, and text::output_error.
keyboard read_keyboard(keyboard_settings settings);

}  // namespace is31sim::qmk
