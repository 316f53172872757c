// The IS31FL3731, from its datasheet.
#include "models/chips/common/parts.h"

#include "models/chips/is31fl3731/frame_core.h"
#include "models/chips/is31fl3731/frame_matcher.h"
#include "models/chips/is31fl3731/register_map.h"

namespace is31sim::model {
namespace is31fl3731 {
namespace {

constexpr chip_family family = family_of<frame_core, frame_matcher>;

register_map make_register_map() {
  using kind = register_kind;
  constexpr auto r = register_mode::read_only;
  constexpr auto rw = register_mode::read_write;
  constexpr auto chip = register_subject::chip;
  constexpr auto eight_cells = register_subject::eight_cells;

  register_map map;
  map.pages.clear();
  map.page_size = 0xc3;
  map.reserved_page.fix = "Write 0 to 7 to FDh for a frame, or 0Bh for the function page.";

  // clang-format off
  // Page, first, last, kind, access, name, subject, first index, reserved bits
  map.add({every_page, 0xfd, 0xfd, kind::page_select, rw, "page select"});
  for (int frame = 0; frame < frame_count; ++frame) {
    map.pages.push_back({frame, "frame"});
    map.add({frame, 0x24, 0xb3, kind::pwm,    rw, "PWM", register_subject::cell});
    map.add({frame, 0x00, 0x11, kind::on_off, rw, "on/off bits", eight_cells});
    map.add({frame, 0x12, 0x23, kind::other,  rw, "blink bits", eight_cells});
  }
  map.pages.push_back({function_page, "function"});
  map.add({function_page, 0x00, 0x00, kind::other,            rw, "configuration", chip, 0, 0xe0});
  map.add({function_page, 0x01, 0x01, kind::other,            rw, "picture", chip, 0, 0xf8});
  map.add({function_page, 0x02, 0x02, kind::other,            rw, "autoplay length", chip, 0, 0x88});
  map.add({function_page, 0x03, 0x03, kind::other,            rw, "frame time", chip, 0, 0xc0});
  map.add({function_page, 0x04, 0x04, kind::other,            rw, "unused"});
  map.add({function_page, 0x05, 0x05, kind::other,            rw, "display option", chip, 0, 0xd0});
  map.add({function_page, 0x06, 0x06, kind::other,            rw, "audio sync", chip, 0, 0xfe});
  map.add({function_page, 0x07, 0x07, kind::interrupt_status, r, "frame state"});
  map.add({function_page, 0x08, 0x08, kind::other,            rw, "fade times", chip, 0, 0x88});
  map.add({function_page, 0x09, 0x09, kind::other,            rw, "breath", chip, 0, 0xe8});
  map.add({function_page, 0x0a, 0x0a, kind::configuration,    rw, "shutdown", chip, 0, 0xfe});
  map.add({function_page, 0x0b, 0x0b, kind::other,            rw, "audio gain", chip, 0, 0xe0});
  map.add({function_page, 0x0c, 0x0c, kind::other,            rw, "audio rate"});
  map.add({function_page, 0xc2, 0xc2, kind::other,            rw, "de-ghosting"});
  // clang-format on
  return map;
}

// In slot r, pin r of each matrix is the cathode, and the other eight are the anodes in order.
void wire_charlieplex(part_info& chip) {
  chip.cell_rows = slot_count;
  chip.cell_columns = leds_a_slot;
  chip.place_leds({{"C", slot_count}, "_", {"", leds_a_slot}}, [](int slot, int column) {
    return cell_list{{slot * leds_a_slot + column}, 1};
  });
  const std::array<int, 2> matrices{chip.pins.add_group("CA", slot_count),
                                    chip.pins.add_group("CB", slot_count)};
  for (int slot = 0; slot < slot_count; ++slot) {
    chip.pins.of_row.push_back(0);
    for (const int first : matrices) {
      chip.pins.of_row.back() |= pin_set{1} << (first + slot);
      for (int pin = 0; pin < slot_count; ++pin) {
        if (pin != slot) {
          chip.pins.of_cell.push_back(first + pin);
        }
      }
    }
  }
  chip.pins.float_when_off = true;
}

std::string how_to_switch_on(const part_info& part, int led) {
  const register_place place = part.registers.place_of(register_kind::on_off, led);
  return "Set the on/off bits of each frame (" +
         register_place{every_page, place.address, place.bits}.bits_text() + " for " +
         led_name(part, led) + "), for the LEDs that are fitted.";
}

part_info only_part() {
  constexpr double conducting_over_mean = 10.5;
  part_info chip;
  chip.id = part::is31fl3731;
  chip.name = "IS31FL3731";
  chip.number = "3731";
  chip.family = &family;
  chip.add({feature::readable, feature::rext_pin, feature::intb_pin, feature::frames,
            feature::deaf_while_sdb_low});
  chip.base_address = 0x74;
  chip.address_pins = {{"AD", 1}};
  chip.registers = make_register_map();
  wire_charlieplex(chip);

  // A full pulse is shorter than the slot's 106 us, so that both of the datasheet's currents hold.
  scan_timing timing;
  timing.on = picoseconds{std::chrono::microseconds{1089}} * 2 / 21;
  timing.overhang = std::chrono::microseconds{106} - timing.on;
  timing.blanking = std::chrono::microseconds{15};
  timing.rows = slot_count;
  chip.pwm_modes = {{8.26e3, {timing, timing, timing}}};
  chip.nominal_duty = 1 / conducting_over_mean;

  chip.reference_volts = 64.7 * conducting_over_mean;
  chip.default_rext_ohms = 20e3;
  chip.min_rext_ohms = 18e3;
  chip.full_scale = {0.905, 1, 1.095};  // assumed
  chip.running_ma = spread::typical_only(2.17);
  chip.shutdown_ma = spread::typical_only(0.23);
  chip.hardware_shutdown_ma = {0.0005, 0.0005, 0.005};
  chip.headroom_volts = spread::typical_only(0.8);
  chip.theta_ja = 51.4;
  chip.max_junction_celsius = 85;
  chip.min_vcc_volts = 2.7;
  chip.max_vcc_volts = 5.5;
  chip.max_bus_hz = 400e3;

  chip.how_to.running = "Write 01h to 0Ah on page 11 (FDh = 0Bh).";
  chip.how_to.led_on = how_to_switch_on;
  return chip;
}

}  // namespace
}  // namespace is31fl3731

std::vector<part_info> is31fl3731_parts() { return {is31fl3731::only_part()}; }

}  // namespace is31sim::model
