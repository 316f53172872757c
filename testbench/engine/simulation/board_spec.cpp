#include "testbench/engine/simulation/board_spec.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "models/chips/common/chip_setup.h"
#include "models/devices/i2c_switch.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim {
namespace {

// Far outside what can be built, and so surely a slip such as a missing "k".
constexpr double least_plausible_rext_ohms = 1e3;
constexpr double most_plausible_rext_ohms = 10e6;

void require_range(const char* key, double value, double lowest, double highest, const char* unit) {
  if (!(value >= lowest && value <= highest)) {
    throw text::input_error(fmt::format("{} is {:g} {}; it must be from {:g} to {:g} {}", key,
                                        value, unit, lowest, highest, unit));
  }
}

void check_figures(const chip_spec& chip) {
  model::chip_setup setup;
  setup.id = chip.id;
  setup.config = chip.config;
  const model::part_info& part = model::info(chip.id);
  if (!part.has(model::feature::rext_pin)) {
    if (chip.config.rext_ohms) {
      throw text::input_error(fmt::format("an {} has no REXT; leave rext out", part.name));
    }
  } else if (!(setup.rext_ohms() >= least_plausible_rext_ohms &&
               setup.rext_ohms() <= most_plausible_rext_ohms)) {
    throw text::input_error(fmt::format(
        "rext is {}; on an {} it must be from {} to {}, and is usually {}",
        text::format_ohms(setup.rext_ohms()), part.name,
        text::format_ohms(least_plausible_rext_ohms), text::format_ohms(most_plausible_rext_ohms),
        text::format_ohms(part.default_rext_ohms)));
  }
  require_range("vcc", setup.vcc_volts(), part.min_vcc_volts, part.max_vcc_volts, "V");
  require_range("vf", setup.vf_volts(), 0, part.max_vcc_volts, "V");
  require_range("ambient", chip.config.ambient_celsius, -100, 200, "C");
  require_range("theta_ja", setup.theta_ja(), 0, 1000, "C/W");
  if (chip.config.reset_time.count() < 0) {
    throw text::input_error("reset_time cannot be negative");
  }
  if (chip.config.wake_time.count() < 0) {
    throw text::input_error("wake_time cannot be negative");
  }
}

switch_channel find_channel(const board_spec& board, const std::string& via) {
  const std::size_t dot = via.rfind('.');
  if (dot == std::string::npos) {
    throw text::input_error(
        fmt::format("via is {}; give a switch and its channel, as in via=mux.3", text::quote(via)));
  }
  const std::string name(text::trim(via.substr(0, dot)));
  const std::optional<int> found = board.find_device(name);
  if (!found || !board.devices[*found].is_switch()) {
    std::vector<std::string_view> switches;
    for (const device_spec& device : board.devices) {
      if (device.is_switch()) {
        switches.push_back(device.name);
      }
    }
    throw text::input_error(
        fmt::format("there is no switch {}; {}", text::quote(name),
                    switches.empty() ? "add it first, as the device TCA9548A@0x70 with that name"
                                     : text::did_you_mean(name, switches)));
  }
  return {*found, static_cast<int>(text::parse_integer(
                      via.substr(dot + 1), 0, model::i2c_switch::channel_count - 1, "a channel"))};
}

std::set<int> bus_numbers(const board_spec& board) {
  std::set<int> numbers;
  for (const bus_spec& own : board.own_buses) {
    numbers.insert(own.number);
  }
  for (const chip_spec& chip : board.chips) {
    numbers.insert(chip.place.bus_number());
  }
  for (const device_spec& device : board.devices) {
    numbers.insert(device.place.bus_number());
  }
  return numbers.empty() ? std::set{board.bus.number} : numbers;
}

bus_spec with_usual_keys(const board_spec& board, int number) {
  bus_spec made = board.bus;
  made.number = number;
  if (number != board.default_bus()) {  // a pair of pins is one bus
    made.scl_gpio = made.sda_gpio = "";
  }
  return made;
}

void require_room_for_bus(const board_spec& board, int number) {
  const std::set<int> numbers = bus_numbers(board);
  if (numbers.size() == max_buses && numbers.count(number) == 0) {
    throw text::input_error(fmt::format("a board has at most {} buses", max_buses));
  }
}

void resolve(const board_spec& board, bus_place& place) {
  place.behind.reset();
  if (!place.via.empty()) {
    place.behind = find_channel(board, place.via);
    const device_spec& above = board.devices[place.behind->device];
    if (place.bus && place.bus != above.place.bus) {
      throw text::input_error(fmt::format("{} is on bus {}, not on bus {}; leave the key bus out",
                                          text::printable(above.name), above.place.bus_number(),
                                          place.bus_number()));
    }
    place.bus = above.place.bus;
    place.via = fmt::format("{}.{}", above.name, place.behind->channel);
  }
  place.bus = place.bus.value_or(board.bus.number);
  require_room_for_bus(board, place.bus_number());
}

void require_free(const board_spec& board, const bus_place& place, int address) {
  const auto require_elsewhere = [&](const bus_place& other, const std::string& name) {
    if (other.bus == place.bus && other.behind == place.behind) {
      throw text::input_error(fmt::format(
          "two devices at 0x{:02x}: {} is there already; give one another address, another bus "
          "(bus=1) or a channel of a switch (via=mux.1)",
          address, name.empty() ? "another" : text::printable(name)));
    }
  };
  for (const chip_spec& chip : board.chips) {
    if (chip.address == address) {
      require_elsewhere(chip.place, chip.name);
    }
  }
  for (const device_spec& device : board.devices) {
    if (address >= device.address && address < device.address + device.address_span()) {
      require_elsewhere(device.place, device.name);
    }
  }
  for (auto hop = place.behind; hop; hop = board.devices[hop->device].place.behind) {
    if (const device_spec& above = board.devices[hop->device]; above.address == address) {
      throw text::input_error(fmt::format(
          "{} always answers at 0x{:02x}, so nothing behind it can; give one another address",
          text::printable(above.name), address));
    }
  }
}

bool name_is_taken(const board_spec& board, const std::string& name) {
  return board.find_chip(name) || board.find_device(name);
}

void require_new_name(const board_spec& board, const std::string& name, const char* kind) {
  if (text::equal_ignoring_case(name, "board") || text::equal_ignoring_case(name, "bus")) {
    throw text::input_error(
        fmt::format("{} already means the {} in scenarios and waveforms; give the {} another name",
                    text::quote(name), text::lower_case(name), kind));
  }
  if (name_is_taken(board, name)) {
    throw text::input_error(
        fmt::format("two {}s are named {}; give one another name", kind, text::quote(name)));
  }
}

template <typename Spec>
std::optional<int> find_named(const std::vector<Spec>& specs, const std::string& name) {
  for (std::size_t index = 0; index < specs.size() && !name.empty(); ++index) {
    if (text::equal_ignoring_case(specs[index].name, name)) {
      return static_cast<int>(index);
    }
  }
  return std::nullopt;
}

}  // namespace

void board_spec::add_chip(chip_spec chip) {
  if (chips.size() == max_chips) {
    throw text::input_error(fmt::format("a board holds at most {} chips", max_chips));
  }
  if (const std::string problem = model::address_problem(model::info(chip.id), chip.address);
      !problem.empty()) {
    throw text::input_error(problem);
  }
  resolve(*this, chip.place);
  require_free(*this, chip.place, chip.address);
  check_figures(chip);

  for (std::size_t number = chips.size() + 1; chip.name.empty(); ++number) {
    if (const std::string name = fmt::format("u{}", number); !name_is_taken(*this, name)) {
      chip.name = name;
    }
  }
  require_new_name(*this, chip.name, "chip");
  chips.push_back(std::move(chip));
}

void board_spec::add_device(device_spec device) {
  constexpr std::size_t max_devices = 1024;
  if (devices.size() == max_devices) {
    throw text::input_error(fmt::format("a board holds at most {} other devices", max_devices));
  }
  if (device.address < 0 || device.address >= model::address_count) {
    throw text::input_error("a device needs a 7-bit address, from 0x00 to 0x7f");
  }
  if (device.part != nullptr) {
    if (const std::string problem = device.part->address_problem(device.address);
        !problem.empty()) {
      throw text::input_error(problem);
    }
    const std::string stem = device.is_switch() ? "mux" : "eeprom";
    for (int number = 1; device.name.empty(); ++number) {
      const std::string name = number == 1 ? stem : stem + std::to_string(number);
      device.name = name_is_taken(*this, name) ? "" : name;
    }
  }
  resolve(*this, device.place);
  for (int block = 0; block < device.address_span(); ++block) {
    require_free(*this, device.place, device.address + block);
  }
  require_new_name(*this, device.name, "device");
  devices.push_back(std::move(device));
}

void board_spec::add_device(int address) {
  device_spec plain;
  plain.address = address;
  add_device(plain);
}

bus_spec& board_spec::own_bus(int number) {
  for (bus_spec& own : own_buses) {
    if (own.number == number) {
      return own;
    }
  }
  require_room_for_bus(*this, number);
  return own_buses.emplace_back(with_usual_keys(*this, number));
}

void board_spec::change_every_bus(const std::function<void(bus_spec&)>& change) {
  change(bus);
  std::for_each(own_buses.begin(), own_buses.end(), change);
}

std::vector<bus_spec> board_spec::buses() const {
  std::vector<bus_spec> all = own_buses;
  for (const int number : bus_numbers(*this)) {
    if (std::none_of(all.begin(), all.end(),
                     [&](const auto& own) { return own.number == number; })) {
      all.push_back(with_usual_keys(*this, number));
    }
  }
  std::sort(all.begin(), all.end(),
            [](const bus_spec& one, const bus_spec& other) { return one.number < other.number; });
  return all;
}

int board_spec::default_bus() const {
  const std::set<int> numbers = bus_numbers(*this);
  return numbers.count(bus.number) != 0 ? bus.number : *numbers.begin();
}

void board_spec::require_bus(int number) const {
  const std::set<int> numbers = bus_numbers(*this);
  if (numbers.size() > 1 && numbers.count(number) == 0) {
    std::vector<std::string> known;
    std::transform(numbers.begin(), numbers.end(), std::back_inserter(known),
                   [](int each) { return std::to_string(each); });
    throw text::input_error(fmt::format("there is no bus {}: the board has buses {}", number,
                                        text::list_of({known.begin(), known.end()}, "and")));
  }
}

bool board_spec::uses_address(int bus_number, int address) const {
  return std::any_of(chips.begin(), chips.end(),
                     [&](const chip_spec& chip) {
                       return chip.place.bus_number() == bus_number && chip.address == address;
                     }) ||
         std::any_of(devices.begin(), devices.end(), [&](const device_spec& device) {
           return device.place.bus_number() == bus_number && address >= device.address &&
                  address < device.address + device.address_span();
         });
}

std::string board_spec::describe(const bus_place& place) const {
  if (!has_several_buses()) {
    return place.via;
  }
  return fmt::format("bus {}{}{}", place.bus_number(), place.via.empty() ? "" : ", ", place.via);
}

std::optional<int> board_spec::find_device(const std::string& name) const {
  return find_named(devices, name);
}

std::optional<int> board_spec::find_chip(const std::string& name) const {
  return find_named(chips, name);
}

}  // namespace is31sim
