#include "testbench/formats/board_file/set_option.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "models/chips/common/parts.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/formats/board_file/device_option.h"
#include "testbench/formats/board_file/words.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

struct assignment {
  std::string owner;  // empty for the board itself
  std::string_view key;
  std::string value;
};

assignment parse_assignment(std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos) {
    throw text::input_error(
        fmt::format("{} has no value: write NAME.KEY=VALUE, as in u1.rext=27k", text::quote(text)));
  }
  const std::string_view path = text::trim(text.substr(0, equals));
  const std::size_t dot = path.rfind('.');
  word_reader value(text.substr(equals + 1));
  return {std::string(dot == std::string_view::npos ? "" : path.substr(0, dot)),
          path.substr(dot + 1), value.at_quote() ? value.next_quoted() : std::string(value.rest())};
}

// Adding everything again checks the board as a whole, and lets what is behind a switch follow it.
template <typename Change>
void change_and_check(board_spec& board, Change change) {
  const auto unpin = [](auto& spec) {
    if (!spec.place.via.empty()) {
      spec.place.bus.reset();
    }
  };
  std::for_each(board.chips.begin(), board.chips.end(), unpin);
  std::for_each(board.devices.begin(), board.devices.end(), unpin);
  change();
  const std::vector<chip_spec> chips = std::exchange(board.chips, {});
  for (const device_spec& device : std::exchange(board.devices, {})) {
    board.add_device(device);
  }
  for (const chip_spec& chip : chips) {
    board.add_chip(chip);
  }
}

std::string bus_name(const bus_spec& bus) { return fmt::format("bus{}", bus.number); }

[[noreturn]] void refuse_owner(const board_spec& board, const std::string& owner) {
  std::vector<std::string> names{"*", "bus"};
  for (const bus_spec& bus : board.buses()) {
    names.push_back(bus_name(bus));
  }
  for (const chip_spec& chip : board.chips) {
    names.push_back(chip.name);
  }
  for (const device_spec& device : board.devices) {
    if (!device.name.empty()) {
      names.push_back(device.name);
    }
  }
  throw text::input_error(fmt::format("the board has no {}: before the dot, use {}",
                                      text::quote(owner),
                                      text::list_of({names.begin(), names.end()})));
}

}  // namespace

void set_board_key(board_spec& board, std::string_view text) {
  const assignment set = parse_assignment(text);
  const std::optional<int> chip = board.find_chip(set.owner);
  const std::optional<int> device = board.find_device(set.owner);

  if (set.owner.empty() || text::equal_ignoring_case(set.owner, "board")) {
    if (!text::equal_ignoring_case(set.key, "budget")) {
      throw text::input_error(
          fmt::format("say whose key {} is, as in u1.rext=27k, '*.vcc=3.3V' or bus.pull_up=2.2k",
                      text::quote(set.key)));
    }
    board.budget_ma = text::parse_milliamps(set.value);
  } else if (chip) {
    change_and_check(board, [&] { set_chip_key(board.chips[*chip], set.key, set.value); });
  } else if (device) {
    change_and_check(board, [&] { set_device_key(board.devices[*device], set.key, set.value); });
  } else if (set.owner == "*") {
    find_choice(set.key, chip_keys(), "key");
    change_and_check(board, [&] {
      for (chip_spec& each : board.chips) {
        set_chip_key(each, set.key, set.value);
        if (!model::info(each.id).has(model::feature::rext_pin)) {
          each.config.rext_ohms.reset();  // "every chip" means those that have one
        }
      }
    });
  } else if (text::equal_ignoring_case(set.owner, "bus")) {
    board.change_every_bus([&](bus_spec& bus) { set_bus_key(bus, set.key, set.value); });
  } else {
    for (const bus_spec& bus : board.buses()) {
      if (text::equal_ignoring_case(set.owner, bus_name(bus))) {
        set_bus_key(board.own_bus(bus.number), set.key, set.value);
        return;
      }
    }
    refuse_owner(board, set.owner);
  }
}

}  // namespace is31sim::scenario
