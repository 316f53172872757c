#include "testbench/formats/scenario/board_lines.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/engine/simulation/rule_target.h"
#include "testbench/formats/board_file/board_file.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/formats/board_file/device_option.h"
#include "testbench/formats/board_file/names.h"
#include "testbench/support/os/files.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

int colour_with_vf(std::vector<colour_spec>& colours, double vf_volts) {
  const std::string name = fmt::format("{:.3f}V", vf_volts);
  for (std::size_t i = 0; i < colours.size(); ++i) {
    if (colours[i].name == name) {
      return static_cast<int>(i);
    }
  }
  colours.push_back({name, vf_volts, std::nullopt});
  return static_cast<int>(colours.size()) - 1;
}

// Neighbours in a row are joined: "SW1.CS1-16".
std::string format_led_runs(const chip_spec& chip, int colour) {
  const model::part_info& part = model::info(chip.id);
  const auto count = static_cast<int>(chip.led_colours.size());
  std::string text;
  for (int led = 0; led < count; ++led) {
    if (chip.led_colours[led] != colour) {
      continue;
    }
    const int first = led;
    while (led + 1 < count && !part.leds.ends_row(led) && chip.led_colours[led + 1] == colour) {
      ++led;
    }
    text += " " + part.leds.run_name(first, led);
  }
  return text;
}

std::string format_leds(const chip_spec& chip, const std::vector<colour_spec>& colours) {
  std::string lines;
  const auto add = [&](int colour, const std::string& load) {
    if (const std::string runs = format_led_runs(chip, colour); !runs.empty()) {
      lines += fmt::format("leds {}{} {}\n", as_word(chip.name), runs, load);
    }
  };
  for (std::size_t i = 0; i < colours.size(); ++i) {
    if (const std::optional<double> vf = colours[i].vf_volts) {
      add(static_cast<int>(i), fmt::format("vf={}V", *vf));
    }
  }
  add(empty_position, "empty");
  return lines;
}

}  // namespace

board_builder::board_builder(script& loaded, const load_options& options)
    : loaded_(loaded), board_(loaded.board), options_(options) {
  board_ = options.board.value_or(board_spec{});
}

bool board_builder::read_line(word_reader& words) {
  if (words.take("board")) {
    read_file(words);
  } else if (words.take("chip")) {
    begin_line("chip");
    (options_.board ? replaced_ : board_).add_chip(parse_chip(words.rest()));
  } else if (words.take("leds")) {
    begin_line("leds");
    if (!options_.board) {
      read_leds(words);
    }
  } else if (words.take("budget")) {
    begin_line("budget");
    const double budget = text::parse_milliamps(words.need_quantity("a current, such as 500mA"));
    words.need_end();
    board_.budget_ma = options_.board ? options_.board->budget_ma.value_or(budget) : budget;
  } else if (words.take("late-start")) {
    begin_line("late-start");
    words.need_end();
    loaded_.from_power_on = false;
  } else if (words.take("cut-short")) {
    // This, `device` and `allow` may stand anywhere, since a recording learns of them as it goes.
    words.need_end();
    loaded_.cut_short = true;
  } else if (words.take("device")) {
    has_lines_ = true;
    word_reader(words).need("an address, such as 0x57, or a part at one, such as 24C02@0x57");
    add_device(parse_device(words.rest(), loaded_.name));
  } else if (words.take("allow")) {
    has_lines_ = true;
    word_reader(words).need("a rule, such as no-ack@0x28");
    const std::string entry = parse_rule_target(words.rest(), board_).text(board_);
    if (std::find(board_.allow.begin(), board_.allow.end(), entry) == board_.allow.end()) {
      board_.allow.push_back(entry);
    }
  } else {
    return false;
  }
  return true;
}

void board_builder::set_bus_keys(const std::vector<setting>& settings) {
  const auto is_number = [](const setting& each) {
    return text::equal_ignoring_case(each.key, "number");
  };
  const auto number = std::find_if(settings.begin(), settings.end(), is_number);
  for (const setting& each : settings) {
    begin_line(text::printable(each.key) + "=");
    const auto set = [&](bus_spec& bus) {
      if (!is_number(each)) {
        set_bus_key(bus, each.key, each.value);
      }
    };
    if (number != settings.end()) {
      set(board_.own_bus(parse_bus_number(number->value)));
    } else {
      board_.change_every_bus(set);
    }
  }
}

void board_builder::begin_line(std::string_view what) {
  if (is_closed_) {
    throw text::input_error(fmt::format(
        "`{}` describes the board, which comes first: move it above the first step", what));
  }
  has_lines_ = true;
}

void board_builder::read_file(word_reader& words) {
  if (has_lines_) {
    throw text::input_error(
        "`board` comes once, before every other line about the board: move it up");
  }
  begin_line("board");
  word_reader(words).need("the board file's name");
  std::string name(words.rest());
  if (words.at_quote()) {
    name = words.next_quoted();
    words.need_end();
  }
  const std::string path = os::path_beside(loaded_.name, name == "-" ? "./-" : name);
  loaded_.files_read.push_back(path);
  if (options_.board) {
    return;
  }
  std::optional<text::line_reader> lines;
  try {
    lines.emplace(path);
  } catch (const text::input_error& error) {
    // The mistake is on this line, not in a file that is not there.
    throw text::input_error(
        fmt::format("{}; a board's path starts from the scenario's folder", error.what()));
  }
  board_ = read_board(std::move(*lines));
}

// "u1 SW1.* SW4.* vf=2V" or "u1 SW7-12.* empty".
void board_builder::read_leds(word_reader& words) {
  chip_spec& chip = board_.chips[read_chip_name(words, board_)];
  const model::part_info& part = model::info(chip.id);
  std::vector<led_range> ranges;
  do {
    ranges.push_back(parse_leds(words.need("LEDs, such as SW1.*"), part));
  } while (looks_like_leds(words.peek()));

  int colour = empty_position;
  if (words.take_prefix("vf") && words.take_prefix("=")) {
    colour = colour_with_vf(board_.colours, parse_forward_volts(words.need_quantity("a voltage")));
  } else if (!words.take("empty")) {
    throw text::input_error("say what these LEDs are: end the line with vf=2V, say, or with empty");
  }
  words.need_end();
  chip.led_colours.resize(part.led_count(), default_colour);
  for (const led_range& range : ranges) {
    for (const int led : range.leds()) {
      chip.led_colours[led] = colour;
    }
  }
}

// On a board from the options, a chip or another device may well stand where the scenario had one.
void board_builder::add_device(const device_spec& device) {
  if (!options_.board) {
    board_.add_device(device);
    return;
  }
  if (device.is_switch()) {
    replaced_.add_device(device);
  }
  const int bus = device.place.bus.value_or(board_.default_bus());
  const bool is_replaced = device.place.via.empty() ? board_.uses_address(bus, device.address)
                                                    : board_.find_device(device.name).has_value();
  if (!is_replaced) {
    device_spec placed = device;
    placed.place.bus = device.place.via.empty() ? std::optional{bus} : device.place.bus;
    board_.add_device(placed);
  }
}

std::string format_board(const board_spec& board) {
  std::string lines;
  const std::vector<bus_spec> buses = board.buses();
  // A switch comes before what is behind it.
  const auto add_devices = [&](bool switches) {
    for (const device_spec& device : board.devices) {
      lines +=
          device.is_switch() == switches ? fmt::format("device {}\n", format_device(device)) : "";
    }
  };
  add_devices(true);
  for (const chip_spec& chip : board.chips) {
    lines += fmt::format("chip {}\n{}", format_chip(chip), format_leds(chip, board.colours));
  }
  add_devices(false);
  if (board.budget_ma) {
    lines += fmt::format("budget {}mA\n", *board.budget_ma);
  }
  for (const std::string& entry : board.allow) {
    lines += fmt::format("allow {}\n", parse_rule_target(entry, board).text(board));
  }
  for (const bus_spec& bus : buses) {
    const std::string keys = format_bus_keys(bus);
    if (buses.size() > 1) {
      lines += fmt::format("bus number={}{}{}\n", bus.number, keys.empty() ? "" : " ", keys);
    } else if (!keys.empty()) {
      lines += fmt::format("bus {}\n", keys);
    }
  }
  return lines;
}

}  // namespace is31sim::scenario
