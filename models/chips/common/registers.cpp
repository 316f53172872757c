#include "models/chips/common/registers.h"

#include <array>

namespace is31sim::model {
namespace {

enum class access_mode { write, read, both };
constexpr int every_page = -1;

struct register_block {
  int page;
  std::uint8_t first, last;
  register_kind kind;
  access_mode mode;
  std::uint8_t reserved_bits;
  const char* name;
};

constexpr std::array<register_block, 16> matrix_blocks{{
    {every_page, 0xfe, 0xfe, register_kind::unlock, access_mode::both, 0, "unlock"},
    {every_page, 0xfd, 0xfd, register_kind::page_select, access_mode::write, 0, "page select"},
    {1, 0x00, 0xbf, register_kind::pwm, access_mode::write, 0, "PWM"},
    {0, 0x00, 0x17, register_kind::on_off, access_mode::write, 0, "on/off bits"},
    {0, 0x18, 0x2f, register_kind::open_result, access_mode::read, 0, "open bits"},
    {0, 0x30, 0x47, register_kind::short_result, access_mode::read, 0, "short bits"},
    {2, 0x00, 0xbf, register_kind::breath_mode, access_mode::write, 0xfc, "breath mode"},
    {3, 0x00, 0x00, register_kind::configuration, access_mode::write, 0, "configuration"},
    {3, 0x01, 0x01, register_kind::global_current, access_mode::write, 0, "global current"},
    {3, 0x02, 0x0d, register_kind::breath_timing, access_mode::write, 0, "breath timing"},
    {3, 0x0e, 0x0e, register_kind::breath_update, access_mode::write, 0, "breath update"},
    {3, 0x0f, 0x0f, register_kind::pull_up, access_mode::write, 0xf8, "SW pull-up"},
    {3, 0x10, 0x10, register_kind::pull_down, access_mode::write, 0xf8, "CS pull-down"},
    {3, 0x11, 0x11, register_kind::reset, access_mode::read, 0, "reset"},
    {every_page, 0xf0, 0xf0, register_kind::interrupt_enable, access_mode::write, 0xf0,
     "interrupt enables"},
    {every_page, 0xf1, 0xf1, register_kind::interrupt_status, access_mode::read, 0,
     "interrupt status"},
}};

constexpr std::array<register_block, 7> direct_blocks{{
    {every_page, 0x05, 0x20, register_kind::pwm, access_mode::write, 0, "PWM"},
    {every_page, 0x25, 0x25, register_kind::update, access_mode::write, 0, "update"},
    {every_page, 0x2a, 0x45, register_kind::led_control, access_mode::write, 0xf8, "control"},
    {every_page, 0x00, 0x00, register_kind::configuration, access_mode::write, 0xfe, "shutdown"},
    {every_page, 0x4a, 0x4a, register_kind::global_off, access_mode::write, 0xfe, "all off"},
    {every_page, 0x4b, 0x4b, register_kind::frequency, access_mode::write, 0xfe, "PWM frequency"},
    {every_page, 0x4f, 0x4f, register_kind::reset, access_mode::write, 0, "reset"},
}};

template <std::size_t count>
const register_block* search(const std::array<register_block, count>& blocks, int page,
                             std::uint8_t address) {
  for (const register_block& block : blocks) {
    if (address >= block.first && address <= block.last &&
        (block.page == every_page || block.page == page)) {
      return &block;
    }
  }
  return nullptr;
}

const register_block* find_block(const part_info& part, int page, std::uint8_t address) {
  return part.is_matrix() ? search(matrix_blocks, page, address)
                          : search(direct_blocks, page, address);
}

std::string cell_name(const part_info& part, int cell) {
  const std::optional<int> led = led_of(part, cell);
  return led ? led_name(part, *led) : "a cell with no LED";
}

// The LEDs of one register that holds a bit for each of eight cells.
std::string bit_range_name(const part_info& part, int index) {
  const int first = index * 8;
  const int last = first + (part.layout == led_layout::gapped_matrix ? 5 : 7);
  return cell_name(part, first) + "-" +
         std::to_string(led_of(part, last).value_or(0) % part.cs_pins + 1);
}

}  // namespace

register_info describe_register(const part_info& part, int page, std::uint8_t address) {
  register_info found;
  const register_block* block = find_block(part, page, address);
  if (block == nullptr) {
    // Past the longest page, an address is reserved whichever is selected.
    found.paged = part.is_matrix() && address < max_cells;
    return found;
  }
  found.kind = block->kind;
  found.index = address - block->first;
  found.reserved_bits = block->reserved_bits;
  found.readable = block->mode != access_mode::write;
  found.writable = block->mode != access_mode::read;
  found.paged = block->page != every_page;
  if (found.kind == register_kind::configuration && part.is_matrix() && !part.has_pfs) {
    found.reserved_bits = 0x38;
  }
  if (found.kind == register_kind::breath_timing && found.index % 4 < 2) {
    found.reserved_bits = 0x01;
  }
  return found;
}

std::string register_name(const part_info& part, int page, std::uint8_t address) {
  const register_block* block = find_block(part, page, address);
  if (block == nullptr) {
    return "reserved";
  }
  const int index = address - block->first;
  std::string name = block->name;
  switch (block->kind) {
    case register_kind::pwm:
    case register_kind::breath_mode:
    case register_kind::led_control:
      return name + " of " + cell_name(part, index);
    case register_kind::on_off:
    case register_kind::open_result:
    case register_kind::short_result:
      return name + " of " + bit_range_name(part, index);
    case register_kind::breath_timing:
      return name + " of engine " + std::to_string(index / 4 + 1);
    default:
      return name;
  }
}

}  // namespace is31sim::model
