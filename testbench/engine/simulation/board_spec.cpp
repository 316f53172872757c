#include "testbench/engine/simulation/board_spec.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/chips/common/chip_setup.h"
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
  const double least_rext = std::max(part.min_rext_ohms, least_plausible_rext_ohms);
  if (!(setup.rext_ohms() >= least_rext && setup.rext_ohms() <= most_plausible_rext_ohms)) {
    throw text::input_error(fmt::format(
        "rext is {}; on an {} it must be from {} to {}, and is usually {}",
        text::format_ohms(setup.rext_ohms()), part.name, text::format_ohms(least_rext),
        text::format_ohms(most_plausible_rext_ohms), text::format_ohms(part.default_rext_ohms)));
  }
  require_range("vcc", setup.vcc_volts(), model::min_vcc_volts, model::max_vcc_volts, "V");
  require_range("vf", setup.vf_volts(), 0, model::max_vcc_volts, "V");
  require_range("ambient", chip.config.ambient_celsius, -100, 200, "C");
  require_range("theta_ja", setup.theta_ja(), 0, 1000, "C/W");
  if (chip.config.reset_time.count() < 0) {
    throw text::input_error("reset_time cannot be negative");
  }
}

void require_free(const board_spec& board, int address) {
  for (const chip_spec& chip : board.chips) {
    if (chip.address == address) {
      throw text::input_error(
          fmt::format("two devices at 0x{:02x}: {} is there already; give one another address",
                      address, text::printable(chip.name)));
    }
  }
  if (std::count(board.bus.devices.begin(), board.bus.devices.end(), address) > 0) {
    throw text::input_error(fmt::format(
        "two devices at 0x{:02x}: another is there already; give one another address", address));
  }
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
  require_free(*this, chip.address);
  check_figures(chip);

  for (std::size_t number = chips.size() + 1; chip.name.empty(); ++number) {
    if (const std::string name = fmt::format("u{}", number); !find_chip(name)) {
      chip.name = name;
    }
  }
  if (text::equal_ignoring_case(chip.name, "board") ||
      text::equal_ignoring_case(chip.name, "bus")) {
    throw text::input_error(
        fmt::format("{} already means the {} in scenarios and waveforms; give "
                    "the chip another name",
                    text::quote(chip.name), text::lower_case(chip.name)));
  }
  if (find_chip(chip.name)) {
    throw text::input_error(
        fmt::format("two chips are named {}; give one another name", text::quote(chip.name)));
  }
  chips.push_back(std::move(chip));
}

void board_spec::add_device(int address) {
  if (address < 0 || address > 0x7f) {
    throw text::input_error("a device needs a 7-bit address, from 0x00 to 0x7f");
  }
  require_free(*this, address);
  bus.devices.push_back(address);
}

std::optional<int> board_spec::find_chip(const std::string& name) const {
  for (std::size_t index = 0; index < chips.size(); ++index) {
    if (text::equal_ignoring_case(chips[index].name, name)) {
      return static_cast<int>(index);
    }
  }
  return std::nullopt;
}

}  // namespace is31sim
