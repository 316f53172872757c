// A register map as data: what lies at each address, and where each setting lies.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace is31sim::model {

struct part_info;

// What a register is for, whatever its address.
enum class register_kind : std::uint8_t {
  unmapped,
  pwm,
  configuration,  // holds the bit that ends software shutdown
  reset,
  unlock,
  page_select,
  interrupt_enable,
  interrupt_status,
  on_off,
  open_result,
  short_result,
  breath_mode,
  global_current,
  breath_timing,
  breath_update,
  pull_up,
  pull_down,
  update,       // until it is written, PWM and control bytes wait in a buffer
  led_control,  // one cell's scale, and whether it is on
  global_off,
  frequency,
  row_current,
  other,  // no observer needs to know; keep it last
};
inline constexpr std::size_t register_kind_count =
    static_cast<std::size_t>(register_kind::other) + 1;

enum class register_mode : std::uint8_t { write_only, read_only, read_write };

// What each register of a block is about.
enum class register_subject : std::uint8_t { chip, cell, eight_cells, engine };

inline constexpr int every_page = -1;

struct register_info {
  register_kind kind = register_kind::unmapped;
  std::uint8_t reserved_bits = 0;
  bool readable = false;
  bool writable = false;
  bool paged = false;
  std::uint8_t cell_count = 0;  // of the cells that it sets or reports, from `index` on
  std::uint16_t index = 0;      // its first cell, or its engine
};

struct register_block {
  int page;
  std::uint8_t first, last;
  register_kind kind;
  register_mode mode;
  std::string_view name;
  register_subject subject = register_subject::chip;
  int first_index = 0;  // the first register's cell, or the whole block's engine
  std::uint8_t reserved_bits = 0;
  std::uint8_t reset_value = 0;
  std::uint8_t key = 0;  // the value to write, where the write itself is a command

  int cells_a_register() const {
    if (subject == register_subject::eight_cells) {
      return 8;
    }
    return subject == register_subject::cell ? 1 : 0;
  }
  register_info describe(std::uint8_t address) const {
    return {kind,
            reserved_bits,
            mode != register_mode::write_only,
            mode != register_mode::read_only,
            page != every_page,
            static_cast<std::uint8_t>(cells_a_register()),
            static_cast<std::uint16_t>(first_index + (address - first) * cells_a_register())};
  }
};

// Some bits of one register.
struct register_place {
  int page = every_page;
  std::uint8_t address = 0;
  std::uint8_t bits = 0xff;

  std::string address_text() const;  // as a datasheet writes it: two hex digits and "h"
  std::string text() const;          // and " on page 3", if it is paged
  std::string bits_text() const;     // with "bit 1 of " or "D4:1 of " before that
};

// The settings that share a register with others, and that observers speak of.
enum class field_kind : std::uint8_t {
  pwm_code,
  breath_enable,
  off_time,
  detection_flags,
  detection_choice
};

struct register_field {
  field_kind kind;
  register_place place;
  int engine = 0;
};

// Reserved bits that are a field on other parts of the family, and so get set by mistake.
struct missing_field {
  register_kind kind;
  std::uint8_t bits;
  std::string_view effect;  // follows "the part has no"
  std::string_view fix;
};

// A code that the datasheet does not list for a field.
struct reserved_code {
  std::string_view field;
  std::string_view acts_as;
  std::string_view fix;
};

struct register_page {
  int number;
  std::string_view name;
};

struct register_map {
  std::vector<register_page> pages{{0, ""}};  // in rising order
  int page_size = 0;  // from here up an address means the same whichever page is selected
  std::vector<register_field> fields;
  std::optional<missing_field> missing;
  reserved_code reserved_page{"the page", "the page as it was", ""};

  // Blocks are searched in the order of adding, so add the busiest first.
  void add(const register_block& block);
  const std::vector<register_block>& blocks() const { return blocks_; }

  bool has(register_kind kind) const { return (kinds_ >> static_cast<unsigned>(kind) & 1U) != 0; }
  bool has_page(int number) const;
  const register_block* find(int page, std::uint8_t address) const;  // null if it is reserved

  // These throw std::out_of_range for what the part lacks.
  const register_block& block(register_kind kind) const;  // the first of its kind
  register_place place_of(register_kind kind) const;
  register_place place_of(register_kind kind, int cell) const;
  register_place place_of(field_kind kind, int engine = 0) const;

 private:
  static_assert(register_kind_count <= 64);
  std::vector<register_block> blocks_;
  std::uint64_t kinds_ = 0;
};

std::string byte_text(int byte);  // as a datasheet writes it

// `page` is ignored for the registers that every page has.
register_info describe_register(const part_info& part, int page, std::uint8_t address);

// For people: "global current", "PWM of SW3.CS5".
std::string register_name(const part_info& part, int page, std::uint8_t address);

}  // namespace is31sim::model
