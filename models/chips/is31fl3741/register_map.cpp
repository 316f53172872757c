#include "models/chips/is31fl3741/register_map.h"

namespace is31sim::model::is31fl3741 {

register_map make_register_map(bool has_pfs) {
  using kind = register_kind;
  constexpr auto w = register_mode::write_only;
  constexpr auto r = register_mode::read_only;
  constexpr auto rw = register_mode::read_write;
  constexpr auto chip = register_subject::chip;

  register_map map;
  map.pages = {{0, "PWM"}, {1, "PWM"}, {2, "scaling"}, {3, "scaling"}, {function_page, "function"}};
  map.page_size = 0xb4;
  map.reserved_page.fix = "Write a page number from 0 to 4 to FDh.";

  // A block for each half of a row, since only there do the cells follow each other.
  const auto add_cells = [&](kind what, int page_offset, std::string_view name) {
    for (const auto& [from, to] : {std::pair{0, left_columns}, std::pair{left_columns, cs_pins}}) {
      for (int row = 0; row < sw_pins; ++row) {
        const register_place first = pwm_place(row, from);
        map.add({first.page + page_offset, first.address, pwm_place(row, to - 1).address, what, rw,
                 name, register_subject::cell, row * cs_pins + from});
      }
    }
  };

  // clang-format off
  // Page, first, last, kind, access, name, subject, first index, reserved bits, reset value, key
  map.add({every_page, 0xfe, 0xfe, kind::unlock,           rw, "unlock", chip, 0, 0, 0, unlock_key});
  map.add({every_page, 0xfd, 0xfd, kind::page_select,      w, "page select"});
  add_cells(kind::pwm, 0, "PWM");
  add_cells(kind::led_control, scaling_page_offset, "scaling");
  map.add({4,          0x00, 0x00, kind::configuration,    rw, "configuration"});
  map.add({4,          0x01, 0x01, kind::global_current,   rw, "global current"});
  map.add({4,          0x02, 0x02, kind::pull_up,          rw, "pull resistors", chip, 0, 0x88, pulls_at_reset});
  map.add({4,          0x3f, 0x3f, kind::reset,            w, "reset", chip, 0, 0, 0, reset_key});
  map.add({every_page, 0xf0, 0xf0, kind::interrupt_enable, w, "interrupt enables", chip, 0, 0xec});
  map.add({every_page, 0xf1, 0xf1, kind::interrupt_status, r, "interrupt status"});
  map.add({every_page, 0xfc, 0xfc, kind::other,            r, "ID", chip, 0, 0, 0x60});
  // clang-format on

  for (int row = 0; row < sw_pins; ++row) {
    const std::uint8_t first = reg::results + row * result_registers_a_row;
    const std::uint8_t last = first + result_registers_a_row - 1;
    map.add({function_page, first, last, kind::open_result, r, "open or short bits",
             register_subject::eight_cells, row * cs_pins});
  }
  map.fields.push_back({field_kind::detection_flags, {every_page, reg::interrupt_status, 0x03}});
  map.fields.push_back({field_kind::detection_choice, {function_page, reg::configuration, 0x06}});
  if (has_pfs) {
    map.add({function_page, reg::frequency, reg::frequency, kind::frequency, rw, "PWM frequency",
             chip, 0, 0xf0});
    map.fields.push_back({field_kind::pwm_code, {function_page, reg::frequency, 0x0f}});
  }
  return map;
}

}  // namespace is31sim::model::is31fl3741
