#include "models/chips/is31fl373x/register_map.h"

namespace is31sim::model::is31fl373x {

register_map make_register_map(bool has_pfs) {
  using kind = register_kind;
  constexpr auto w = register_mode::write_only;
  constexpr auto r = register_mode::read_only;
  constexpr auto rw = register_mode::read_write;
  constexpr auto chip = register_subject::chip;
  constexpr auto cell = register_subject::cell;
  constexpr auto eight_cells = register_subject::eight_cells;
  const std::uint8_t unused_pfs = has_pfs ? 0 : pfs_bits;

  register_map map;
  map.pages = {{switch_page, "LED control"},
               {pwm_page, "PWM"},
               {mode_page, "breath mode"},
               {function_page, "function"}};
  map.page_size = core_cells;
  map.reserved_page.fix =
      "Write the page number to FDh, and send the register address in the next transaction.";

  // clang-format off
  // Page, first, last, kind, access, name, subject, first index, reserved bits, reset value, key
  map.add({every_page, 0xfe, 0xfe, kind::unlock,           rw, "unlock", chip, 0, 0, 0, unlock_key});
  map.add({every_page, 0xfd, 0xfd, kind::page_select,      w, "page select"});
  map.add({1,          0x00, 0xbf, kind::pwm,              w, "PWM", cell});
  map.add({0,          0x00, 0x17, kind::on_off,           w, "on/off bits", eight_cells});
  map.add({0,          0x18, 0x2f, kind::open_result,      r, "open bits", eight_cells});
  map.add({0,          0x30, 0x47, kind::short_result,     r, "short bits", eight_cells});
  map.add({2,          0x00, 0xbf, kind::breath_mode,      w, "breath mode", cell, 0, 0xfc});
  map.add({3,          0x00, 0x00, kind::configuration,    w, "configuration", chip, 0, unused_pfs});
  map.add({3,          0x01, 0x01, kind::global_current,   w, "global current"});
  map.add({3,          0x0e, 0x0e, kind::breath_update,    w, "breath update"});
  map.add({3,          0x0f, 0x0f, kind::pull_up,          w, "SW pull-up", chip, 0, 0xf8});
  map.add({3,          0x10, 0x10, kind::pull_down,        w, "CS pull-down", chip, 0, 0xf8});
  map.add({3,          0x11, 0x11, kind::reset,            r, "reset"});
  map.add({every_page, 0xf0, 0xf0, kind::interrupt_enable, w, "interrupt enables", chip, 0, 0xf0});
  map.add({every_page, 0xf1, 0xf1, kind::interrupt_status, r, "interrupt status"});
  // clang-format on

  for (int engine = 0; engine < engine_count; ++engine) {
    const auto at = [&](int offset) {
      return static_cast<std::uint8_t>(reg::breath_timing + engine * registers_per_engine + offset);
    };
    constexpr auto subject = register_subject::engine;
    map.add({3, at(0), at(1), kind::breath_timing, w, "breath timing", subject, engine, 0x01});
    map.add({3, at(2), at(3), kind::breath_timing, w, "breath timing", subject, engine});
    map.fields.push_back({field_kind::off_time, {3, at(1), 0x1e}, engine});
  }
  map.fields.push_back({field_kind::breath_enable, {3, reg::configuration, 0x02}});
  map.fields.push_back({field_kind::detection_flags, {every_page, reg::interrupt_status, 0x03}});
  if (has_pfs) {
    map.fields.push_back({field_kind::pwm_code, {3, reg::configuration, pfs_bits}});
  } else {
    map.missing = {kind::configuration, pfs_bits,
                   "PFS bits: D5:3 are reserved, and its PWM frequency does not change",
                   "Leave D5:3 at 0, or use a B part, which has the setting."};
  }
  return map;
}

}  // namespace is31sim::model::is31fl373x
