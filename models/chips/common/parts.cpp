#include "models/chips/common/parts.h"

#include <algorithm>
#include <cctype>
#include <cstdio>

namespace is31sim::model {
namespace {

constexpr std::array<double, 8> plain_resistors{0, 0.5, 1, 2, 4, 8, 16, 32};
constexpr std::array<double, 8> b_pull_ups{0, 0.5, 0.5, 3, 4, 8, 16, 32};
constexpr std::array<double, 8> b_pull_downs{0, 0.5, 0.5, 3, 68, 8, 16, 32};
constexpr std::array<double, 8> no_resistors{};

constexpr spread scale_3733{38.0 / 42, 1, 46.0 / 42};
constexpr spread scale_3737{39.0 / 42, 1, 45.0 / 42};
constexpr spread scale_assumed{0.905, 1, 1.095};
constexpr spread running_373x{2, 2, 3};
constexpr spread shutdown_373x{0.002, 0.002, 0.005};
constexpr spread headroom_3733{0.45, 0.45, 0.6};
constexpr spread headroom_3737{0.4, 0.4, 0.55};

constexpr spread typical_only(double value) { return {value, value, value}; }

// clang-format off
constexpr std::array<part_info, 6> parts{{
  // id, name, layout, SW, CS, PFS, IICRST, bus, default and least REXT, reference,
  // full scale, running, shutdown, headroom, theta JA, de-ghost resistors
  {part::is31fl3733, "IS31FL3733", led_layout::full_matrix, 12, 16, false, true, 1e6, 20e3, 0, 840,
   scale_3733, running_373x, shutdown_373x, headroom_3733, 30, plain_resistors, plain_resistors},
  {part::is31fl3733b, "IS31FL3733B", led_layout::full_matrix, 12, 16, true, true, 1e6, 20e3, 0, 840,
   scale_3733, running_373x, shutdown_373x, headroom_3733, 37.5, b_pull_ups, b_pull_downs},
  {part::is31fl3737, "IS31FL3737", led_layout::gapped_matrix, 12, 12, false, true, 1e6, 20e3, 0, 840,
   scale_3737, running_373x, shutdown_373x, headroom_3737, 24.96, plain_resistors, plain_resistors},
  {part::is31fl3737b, "IS31FL3737B", led_layout::gapped_matrix, 12, 12, true, true, 1e6, 20e3, 0, 840,
   scale_3737, running_373x, shutdown_373x, headroom_3737, 31, plain_resistors, plain_resistors},
  {part::is32fl3738, "IS32FL3738", led_layout::quad_matrix, 6, 8, false, false, 1e6, 20e3, 0, 840,
   scale_assumed, typical_only(2.17), typical_only(0.003), typical_only(0.7), 30.1,
   plain_resistors, plain_resistors},
  {part::is31fl3235a, "IS31FL3235A", led_layout::direct, 0, 28, false, false, 400e3, 3.3e3, 2e3, 76.05,
   scale_assumed, typical_only(9), {0.003, 0.003, 0.005}, typical_only(0), 32.9,
   no_resistors, no_resistors},
}};
// clang-format on

bool same_letters(std::string_view left, std::string_view right) {
  return std::equal(
      left.begin(), left.end(), right.begin(), right.end(),
      [](unsigned char a, unsigned char b) { return std::toupper(a) == std::toupper(b); });
}

std::string address_text(int address) {
  std::array<char, 16> text{};
  std::snprintf(text.data(), text.size(), "0x%02x", static_cast<unsigned>(address));
  return text.data();
}

}  // namespace

double spread::in(current_corner corner) const {
  if (corner == current_corner::typical) {
    return typical;
  }
  return corner == current_corner::minimum ? minimum : maximum;
}

const std::array<part_info, 6>& all_parts() { return parts; }

const part_info& info(part id) { return parts.at(static_cast<std::size_t>(id)); }

const part_info* find_part(std::string_view name) {
  constexpr std::size_t family_length = std::string_view{"IS31FL"}.size();
  for (const part_info& part : parts) {
    if (same_letters(name, part.name) || same_letters(name, part.name.substr(family_length))) {
      return &part;
    }
  }
  return nullptr;
}

std::vector<address_option> address_options(const part_info& part) {
  const std::array<std::string, 4> straps{"GND", "SCL", "SDA", "VCC"};
  std::vector<address_option> options;
  for (int strap = 0; strap < 4; ++strap) {
    if (part.layout == led_layout::full_matrix) {
      for (int low = 0; low < 4; ++low) {
        options.push_back(
            {0x50 + 4 * strap + low, "ADDR2=" + straps[strap] + " ADDR1=" + straps[low]});
      }
    } else if (part.is_matrix()) {
      options.push_back({0x50 + 5 * strap, "ADDR=" + straps[strap]});
    } else {
      options.push_back({0x3c + strap, "AD=" + straps[strap]});
    }
  }
  return options;
}

std::string address_problem(const part_info& part, int address) {
  std::string possible;
  for (const address_option& option : address_options(part)) {
    if (option.address == address) {
      return {};
    }
    possible += possible.empty() ? "" : ", ";
    possible += address_text(option.address) + " (" + option.wiring + ")";
  }
  return "an " + std::string{part.name} + " cannot be at " + address_text(address) +
         "; its pins give " + possible;
}

cell_list cells_of(const part_info& part, int led) {
  const int sw = led / part.cs_pins;
  const int cs = led % part.cs_pins;
  if (part.layout == led_layout::gapped_matrix) {
    return {{sw * matrix_columns + (cs < 6 ? cs : cs + 2)}, 1};
  }
  if (part.layout == led_layout::quad_matrix) {
    const int corner = 2 * sw * matrix_columns + 2 * cs;
    return {{corner, corner + 1, corner + matrix_columns, corner + matrix_columns + 1}, 4};
  }
  return {{led}, 1};
}

std::optional<int> led_of(const part_info& part, int cell) {
  if (cell < 0 || cell >= part.rows() * part.columns()) {
    return std::nullopt;
  }
  const int row = cell / matrix_columns;
  const int column = cell % matrix_columns;
  if (part.layout == led_layout::gapped_matrix) {
    if (column % 8 >= 6) {
      return std::nullopt;
    }
    return row * part.cs_pins + (column < 6 ? column : column - 2);
  }
  if (part.layout == led_layout::quad_matrix) {
    return row / 2 * part.cs_pins + column / 2;
  }
  return cell;
}

std::optional<int> led_at(const part_info& part, int sw, int cs) {
  if (sw < 1 || sw > std::max(part.sw_pins, 1) || cs < 1 || cs > part.cs_pins) {
    return std::nullopt;
  }
  return (sw - 1) * part.cs_pins + cs - 1;
}

std::string led_name(const part_info& part, int led) {
  if (!part.is_matrix()) {
    return "OUT" + std::to_string(led + 1);
  }
  return "SW" + std::to_string(led / part.cs_pins + 1) + ".CS" +
         std::to_string(led % part.cs_pins + 1);
}

}  // namespace is31sim::model
