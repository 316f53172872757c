#include "testbench/cli/replay/bus_choice.h"

#include <fmt/format.h>

#include "models/chips/common/parts.h"
#include "testbench/formats/board_file/bus_option.h"

namespace is31sim::replay {
namespace {

void take_channels(const std::vector<std::string>& words, const board_spec& board,
                   std::string capture::channel_pair::*line, capture::channel_pair& plain,
                   std::map<int, capture::channel_pair>& numbered) {
  for (const std::string& word : words) {
    const std::size_t digits = word.find_first_not_of("0123456789");
    if (digits == 0 || digits == std::string::npos || word[digits] != '=') {
      plain.*line = word;
      continue;
    }
    const int number = scenario::parse_bus_number(word.substr(0, digits));
    board.require_bus(number);
    std::string& channel = numbered[number].*line;
    if (!channel.empty()) {
      throw text::input_error(fmt::format("bus {} is given twice", number));
    }
    channel = word.substr(digits + 1);
  }
}

}  // namespace

bool is_blank(const board_spec& board) {
  return board.chips.empty() && board.devices.empty() && board.own_buses.empty();
}

capture::capture_options capture_options_for(const bus_choice& choice, const board_spec& board) {
  using capture::channel_pair;
  capture::capture_options options;
  channel_pair plain;
  text::located({"--scl"}, [&] {
    take_channels(choice.scl, board, &channel_pair::scl, plain, options.numbered);
  });
  text::located({"--sda"}, [&] {
    take_channels(choice.sda, board, &channel_pair::sda, plain, options.numbered);
  });
  options.scl = plain.scl;
  options.sda = plain.sda;
  for (const auto& [number, pair] : options.numbered) {
    if (pair.scl.empty() || pair.sda.empty()) {
      throw text::input_error(
          fmt::format("bus {0} needs both --scl {0}=CHANNEL and --sda {0}=CHANNEL", number));
    }
    if (!plain.scl.empty() || !plain.sda.empty() || choice.on_bus) {
      throw text::input_error(
          "once one --scl or --sda has a bus's number, all need one, and --on-bus does not apply");
    }
  }
  if (options.numbered.size() > 1 && !board.has_several_buses() && !is_blank(board)) {
    throw text::input_error(
        "--scl and --sda name several buses, and the board has one; give each chip its own, as in "
        "--chip " +
        model::example_chip() + ",bus=2");
  }

  if (choice.on_bus) {
    text::located({"--on-bus"}, [&] { board.require_bus(*choice.on_bus); });
    options.wanted_buses = {*choice.on_bus};
  } else if (board.has_several_buses()) {
    for (const bus_spec& bus : board.buses()) {
      options.wanted_buses.push_back(bus.number);
    }
  } else {
    options.wants_every_bus = is_blank(board);
  }
  return options;
}

}  // namespace is31sim::replay
