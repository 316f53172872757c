// The SNLED27351. No datasheet is to hand: the map is its drivers', and the figures are assumed.
#include "models/chips/common/parts.h"

#include "models/chips/snled27351/register_map.h"
#include "models/chips/snled27351/tuned_core.h"
#include "models/chips/snled27351/tuned_matcher.h"

namespace is31sim::model {
namespace snled27351 {
namespace {

constexpr chip_family family = family_of<tuned_core, tuned_matcher>;

register_map make_register_map() {
  using kind = register_kind;
  constexpr auto r = register_mode::read_only;
  constexpr auto rw = register_mode::read_write;
  constexpr auto chip = register_subject::chip;
  constexpr auto eight_cells = register_subject::eight_cells;

  register_map map;
  map.pages = {{switch_page, "LED control"},
               {pwm_page, "PWM"},
               {function_page, "function"},
               {current_page, "row current"}};
  map.page_size = cb_pins * ca_pins;
  map.reserved_page.fix = "Write 0, 1, 3 or 4 to FDh.";

  // clang-format off
  // Page, first, last, kind, access, name, subject, first index, reserved bits, reset value
  map.add({every_page, 0xfd, 0xfd, kind::page_select,   rw, "page select"});
  map.add({1,          0x00, 0xbf, kind::pwm,           rw, "PWM", register_subject::cell});
  map.add({0,          0x00, 0x17, kind::on_off,        rw, "on/off bits", eight_cells});
  map.add({0,          0x18, 0x2f, kind::open_result,   r, "open bits", eight_cells});
  map.add({0,          0x30, 0x47, kind::short_result,  r, "short bits", eight_cells});
  map.add({4,          0x00, 0x0b, kind::row_current,   rw, "row current", chip, 0, 0, 0xcc});
  map.add({3,          0x00, 0x00, kind::configuration, rw, "shutdown", chip, 0, 0xfe});
  map.add({3,          0x11, 0x11, kind::other,         r, "ID", chip, 0, 0, 0x8a});
  map.add({3,          0x12, 0x12, kind::other,         r, "thermal flag"});
  map.add({3,          0x13, 0x13, kind::pull_up,       rw, "de-ghosting"});
  map.add({3,          0x14, 0x14, kind::other,         rw, "scan phase"});
  map.add({3,          0x15, 0x16, kind::other,         rw, "slew control"});
  map.add({3,          0x17, 0x17, kind::other,         rw, "test choice"});
  map.add({3,          0x18, 0x18, kind::other,         rw, "test duty"});
  map.add({3,          0x19, 0x19, kind::other,         rw, "test done"});
  map.add({3,          0x1a, 0x1a, kind::other,         rw, "sleep"});
  // clang-format on
  return map;
}

std::string how_to_switch_on(const part_info& part, int led) {
  return "Set the on/off bits (" + part.registers.place_of(register_kind::on_off, led).bits_text() +
         " for " + led_name(part, led) + "), or write FFh to all of 00h to 17h there.";
}

part_info only_part() {
  part_info chip;
  chip.id = part::snled27351;
  chip.name = "SNLED27351";
  chip.number = "27351";
  chip.other_names = {"CKLED2001"};
  chip.caveat = "the SNLED27351's currents and timing, since no datasheet is to hand";
  chip.family = &family;
  chip.add({feature::readable, feature::cell_scaling, feature::fewer_rows, feature::sleep,
            feature::deaf_while_sdb_low});
  chip.base_address = 0x74;
  chip.address_pins = {{"ADDR", 1}};
  chip.registers = make_register_map();
  chip.wire_matrix({"CB", cb_pins}, {"CA", ca_pins});

  scan_timing timing;
  timing.on = std::chrono::nanoseconds{34'875};
  timing.rows = cb_pins;
  chip.pwm_modes = {{28.7e3, {timing, timing, timing}}};
  chip.nominal_duty = 1.0 / cb_pins;
  chip.scale_steps = 255;
  chip.detection = {1, no_global_current, "the test's duty"};

  chip.fixed_full_scale_ma = 0.157 * chip.scale_steps;
  chip.full_scale = {0.905, 1, 1.095};
  chip.running_ma = chip.shutdown_ma = spread::typical_only(2.1);
  chip.hardware_shutdown_ma = spread::typical_only(0.0015);
  chip.headroom_volts = spread::typical_only(0.45);
  chip.theta_ja = 30;
  chip.max_junction_celsius = 125;
  chip.min_vcc_volts = 2.7;
  chip.max_vcc_volts = 5.5;
  chip.max_bus_hz = 1e6;

  chip.how_to.running = "Write 01h to 00h on page 3.";
  chip.how_to.pull_resistors = "Write AAh to 13h on page 3.";
  chip.how_to.detection =
      "Switch the LEDs on, choose the tests in 17h on page 3, write their duty to 18h";
  chip.how_to.led_on = how_to_switch_on;
  return chip;
}

}  // namespace
}  // namespace snled27351

std::vector<part_info> snled27351_parts() { return {snled27351::only_part()}; }

}  // namespace is31sim::model
