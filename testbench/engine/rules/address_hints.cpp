#include "testbench/engine/rules/address_hints.h"

#include <fmt/format.h>

#include "testbench/support/text/strings.h"

namespace is31sim::rules {
namespace {

std::optional<std::string> wiring_for(const model::part_info& part, int address) {
  for (model::address_option& option : model::address_options(part)) {
    if (option.address == address) {
      return std::move(option.wiring);
    }
  }
  return std::nullopt;
}

// A driver for such a part of the family may have been taken for this one.
const model::part_info* relative_with_two_pins(const model::part_info& part, int address) {
  for (const model::part_info& other : model::all_parts()) {
    if (other.family == part.family && part.address_pins.size() == 1 &&
        other.address_pins.size() == 2 && wiring_for(other, address)) {
      return &other;
    }
  }
  return nullptr;
}

std::string list_addresses(const model::part_info& part) {
  std::vector<std::string> addresses;
  for (const model::address_option& option : model::address_options(part)) {
    addresses.push_back(fmt::format("0x{:02x}", option.address));
  }
  return text::list_of({addresses.begin(), addresses.end()});
}

std::optional<wording> wrongly_shifted(int sent, const model::chip_setup& chip) {
  const int eight_bit = chip.address << 1;
  if ((sent & 0x7e) == (eight_bit & 0x7e)) {
    return wording{fmt::format("It looks like {}'s 8-bit address 0x{:02x} used as a 7-bit one, and "
                               "so shifted twice.",
                               chip.name, eight_bit),
                   fmt::format("Pass the 7-bit address 0x{:02x}; this I2C call shifts it itself.",
                               chip.address)};
  }
  if (sent == chip.address >> 1) {
    return wording{fmt::format("It looks like {}'s 7-bit address 0x{:02x} given to a call that "
                               "takes an 8-bit address.",
                               chip.name, chip.address),
                   fmt::format("Shift the address left: pass 0x{:02x}.", eight_bit)};
  }
  return std::nullopt;
}

std::optional<wording> wrongly_wired(int sent, const model::chip_setup& chip) {
  const model::part_info& part = model::info(chip.id);
  const std::string own =
      fmt::format("{} is wired {}, which is 0x{:02x}", chip.name,
                  wiring_for(part, chip.address).value_or("otherwise"), chip.address);
  if (const auto wiring = wiring_for(part, sent)) {
    return wording{
        fmt::format("It is an {}'s address with other pin wiring, {}; {}.", part.name, *wiring,
                    own),
        fmt::format("Use 0x{:02x}, or wire the address pins as the driver expects.", chip.address)};
  }
  if (const model::part_info* relative = relative_with_two_pins(part, sent)) {
    return wording{fmt::format("That address needs two address pins, as on an {}. The one pin of "
                               "an {} gives {}, and {}.",
                               relative->name, part.name, list_addresses(part), own),
                   fmt::format("Use 0x{:02x}.", chip.address)};
  }
  return std::nullopt;
}

}  // namespace

std::string parts_at(int address) {
  std::vector<std::string_view> names;
  const model::chip_family* named = nullptr;
  for (const model::part_info& part : model::all_parts()) {
    if (part.family != named && wiring_for(part, address)) {
      names.push_back(part.name);
      named = part.family;
    }
  }
  return names.empty()
             ? ""
             : fmt::format(" A driver for the {} would use that address.", text::list_of(names));
}

std::optional<wording> mistaken_address(int sent, const model::chip_setup& chip) {
  auto mistake = wrongly_shifted(sent, chip);
  return mistake ? mistake : wrongly_wired(sent, chip);
}

}  // namespace is31sim::rules
