#include "models/chips/common/registers.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <stdexcept>

#include "models/chips/common/parts.h"

namespace is31sim::model {
namespace {

// The LEDs of a register's cells, which lie in one row.
std::string cells_name(const part_info& part, const register_info& target) {
  std::optional<int> first;
  int last = 0;
  for (int cell = target.index; cell < target.index + target.cell_count; ++cell) {
    const std::optional<int> led = led_of(part, cell);
    if (led && cell / part.columns() == target.index / part.columns()) {
      first = first.value_or(*led);
      last = *led;
    }
  }
  return first ? part.leds.run_name(*first, last) : "a cell with no LED";
}

}  // namespace

std::string byte_text(int byte) {
  std::array<char, 16> text{};
  std::snprintf(text.data(), text.size(), "%02Xh", static_cast<unsigned>(byte));
  return text.data();
}

std::string register_place::address_text() const { return byte_text(address); }

std::string register_place::text() const {
  return page == every_page ? address_text() : address_text() + " on page " + std::to_string(page);
}

std::string register_place::bits_text() const {
  const int lowest = __builtin_ctz(bits);
  const int highest = lowest + __builtin_popcount(bits) - 1;
  const std::string start = lowest == highest ? "bit " : "D" + std::to_string(highest) + ":";
  return start + std::to_string(lowest) + " of " + text();
}

void register_map::add(const register_block& block) {
  blocks_.push_back(block);
  kinds_ |= std::uint64_t{1} << static_cast<unsigned>(block.kind);
}

bool register_map::has_page(int number) const {
  return std::any_of(pages.begin(), pages.end(),
                     [&](const register_page& page) { return page.number == number; });
}

const register_block* register_map::find(int page, std::uint8_t address) const {
  for (const register_block& each : blocks_) {
    if (address >= each.first && address <= each.last &&
        (each.page == every_page || each.page == page)) {
      return &each;
    }
  }
  return nullptr;
}

const register_block& register_map::block(register_kind kind) const {
  for (const register_block& each : blocks_) {
    if (each.kind == kind) {
      return each;
    }
  }
  throw std::out_of_range("the part has no such register");
}

register_place register_map::place_of(register_kind kind) const {
  const register_block& found = block(kind);
  return {found.page, found.first};
}

register_place register_map::place_of(register_kind kind, int cell) const {
  for (const register_block& each : blocks_) {
    const int cells = each.kind == kind ? each.cells_a_register() : 0;
    const int offset = cell - each.first_index;
    if (offset >= 0 && offset < cells * (each.last - each.first + 1)) {
      return {each.page, static_cast<std::uint8_t>(each.first + offset / cells),
              static_cast<std::uint8_t>(cells == 1 ? 0xff : 1 << offset % cells)};
    }
  }
  throw std::out_of_range("the part has no such register for the cell");
}

register_place register_map::place_of(field_kind kind, int engine) const {
  for (const register_field& field : fields) {
    if (field.kind == kind && field.engine == engine) {
      return field.place;
    }
  }
  throw std::out_of_range("the part has no such field");
}

register_info describe_register(const part_info& part, int page, std::uint8_t address) {
  if (const register_block* block = part.registers.find(page, address)) {
    return block->describe(address);
  }
  register_info unmapped;
  unmapped.paged = address < part.registers.page_size;
  return unmapped;
}

std::string register_name(const part_info& part, int page, std::uint8_t address) {
  const register_block* block = part.registers.find(page, address);
  if (block == nullptr) {
    return "reserved";
  }
  std::string name{block->name};
  if (block->subject == register_subject::engine) {
    name += " of engine " + std::to_string(block->first_index + 1);
  } else if (block->subject != register_subject::chip) {
    name += " of " + cells_name(part, describe_register(part, page, address));
  }
  return name;
}

}  // namespace is31sim::model
