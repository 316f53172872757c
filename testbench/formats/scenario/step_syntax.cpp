#include "testbench/formats/scenario/step_syntax.h"

#include <fmt/format.h>

#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/scenario/i2c_tools.h"
#include "testbench/formats/scenario/messages.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

stimulus read_pin(word_reader& words, const board_spec& board) {
  const int chip = read_chip_name(words, board);
  if (words.take("INTB")) {
    throw text::input_error(
        "INTB is the chip's output: check it with `expect`, or set SDB or IICRST");
  }
  const auto pin = static_cast<chip_pin>(words.need_one_of({"SDB", "IICRST"}, "pin"));
  require_pin(pin, model::info(board.chips[chip].id));
  return stimuli::set_pin{chip, pin, read_level(words)};
}

stimulus read_bus_fault(word_reader& words) {
  const std::size_t fault = words.need_one_of({"nack", "stuck", "flip"}, "fault of the bus");
  if (fault == 1) {
    return stimuli::stick_bus{read_duration(words)};
  }
  constexpr std::int64_t farthest = 1'000'000'000'000;
  const std::int64_t nth =
      text::parse_integer(words.need(fault == 0 ? "which byte is lost, 1 being the next"
                                                : "which byte is changed, 1 being the next"),
                          1, farthest, "a count of bytes");
  if (fault == 0) {
    return stimuli::lose_byte{nth};
  }
  return stimuli::flip_bit{nth, static_cast<int>(text::parse_integer(
                                    words.need("which bit, from 0 to 7"), 0, 7, "a bit"))};
}

stimulus read_chip_fault(word_reader& words, const board_spec& board) {
  const int chip = read_chip_name(words, board);
  if (words.take("power-cycle")) {
    return stimuli::power_cycle{chip};
  }
  if (words.take("absent")) {
    return stimuli::go_absent{chip, read_duration(words)};
  }
  const std::string_view name =
      words.need("an LED and open, short or none; power-cycle; or absent");
  if (!looks_like_leds(name)) {
    throw text::input_error(fmt::format(
        "unknown fault {}: {}", text::quote(name),
        text::did_you_mean(name, {"power-cycle", "absent", "an LED, as in SW3.CS5 open"})));
  }
  const model::part_info& part = model::info(board.chips[chip].id);
  const std::vector<int> leds = parse_leds(name, part).leds();
  if (leds.size() != 1) {
    throw text::input_error(text::quote(name) + " is several LEDs: give each fault its own line");
  }
  return stimuli::break_led{chip, leds[0],
                            static_cast<led_fault>(words.need_one_of(led_fault_names(), "fault"))};
}

stimulus read_fault(word_reader& words, const board_spec& board) {
  if (!board.find_chip("mcu") && words.take("mcu")) {
    words.need_one_of({"reset"}, "fault of the microcontroller");
    return stimuli::reset_mcu{};
  }
  return words.take("bus") ? read_bus_fault(words) : read_chip_fault(words, board);
}

}  // namespace

picoseconds read_duration(word_reader& words) {
  return text::parse_duration(words.need_quantity("a time, such as 10ms"));
}

std::optional<int> read_bus_choice(word_reader& words, const board_spec& board) {
  if (!words.take("on")) {
    return std::nullopt;
  }
  words.need_one_of({"bus"}, "word after `on`");
  const int number = parse_bus_number(words.need("the bus's number, as in on bus 1"));
  board.require_bus(number);
  return number;
}

traffic read_traffic(word_reader& words, const board_spec& board, std::optional<int> bus) {
  traffic read{{false, bus, words.take("start")}, {}};
  if (looks_like_message(words.rest())) {
    read.packed.push_back(pack_messages(words));
    return read;
  }
  tool_command command = pack_tool_command(words);
  read.packed = std::move(command.transactions);
  if (read.packed.empty() && read.how.in_background) {
    throw text::input_error("`start` takes a transaction, as in start w2@0x50 0xfe 0xc5");
  }
  if (!read.packed.empty() && !bus && board.has_several_buses()) {
    read.how.bus = parse_bus_number(command.bus);
    board.require_bus(*read.how.bus);
  }
  return read;
}

stimulus on_bus(stimulus change, std::optional<int> bus) {
  const auto fill = [bus](auto* about_a_bus) {
    if (about_a_bus != nullptr && !about_a_bus->bus) {
      about_a_bus->bus = bus;
    }
  };
  fill(std::get_if<stimuli::set_clock>(&change));
  fill(std::get_if<stimuli::lose_byte>(&change));
  fill(std::get_if<stimuli::flip_bit>(&change));
  fill(std::get_if<stimuli::stick_bus>(&change));
  return change;
}

std::optional<stimulus> read_stimulus(word_reader& words, const board_spec& board,
                                      std::optional<int> bus) {
  std::optional<stimulus> change;
  if (words.take("pin")) {
    change = read_pin(words, board);
  } else if (words.take("fault")) {
    change = read_fault(words, board);
  } else if (words.take("bus")) {
    change = stimuli::set_clock{parse_clock(words.need_quantity("a clock, such as 400kHz"))};
  }
  if (!change) {
    return std::nullopt;
  }
  words.need_end();
  return on_bus(*change, bus);
}

text::input_error unknown_step(std::string_view word, const std::vector<std::string_view>& steps) {
  std::string advice = text::did_you_mean(word, steps);
  if (text::closest(word, steps).empty()) {
    advice =
        fmt::format("write a transaction, such as w2@0x50 0xfe 0xc5, or {}", text::list_of(steps));
  }
  return text::input_error(fmt::format("unknown step {}: {}", text::quote(word), advice));
}

}  // namespace is31sim::scenario
