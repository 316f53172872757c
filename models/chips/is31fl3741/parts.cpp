// The IS31FL3741A from its datasheet, and the IS31FL3741, which lacks its frequency register.
#include "models/chips/common/parts.h"

#include "models/chips/is31fl3741/register_map.h"
#include "models/chips/is31fl3741/scaled_core.h"
#include "models/chips/is31fl3741/scaled_matcher.h"

namespace is31sim::model {
namespace is31fl3741 {
namespace {

constexpr chip_family family = family_of<scaled_core, scaled_matcher>;

// tNOL1 and tNOL2 are each a sixteenth of tSCAN, but for one rounded limit.
pwm_mode staggered_mode(double nominal_hz, int stretch) {
  constexpr std::array<std::int64_t, 3> scan_ns{32'000, 28'000, 37'000};  // by timing_corner
  pwm_mode mode;
  mode.nominal_hz = nominal_hz;
  for (std::size_t corner = 0; corner < scan_ns.size(); ++corner) {
    scan_timing& timing = mode.timings[corner];
    timing.on = std::chrono::nanoseconds{scan_ns[corner] * stretch};
    timing.blanking = timing.on / 16;
    if (stretch == 1 && corner == static_cast<std::size_t>(timing_corner::slow)) {
      timing.blanking = std::chrono::nanoseconds{2'320};
    }
    timing.rows = sw_pins;
    timing.overhang = timing.blanking;
    timing.stagger = timing.overhang / (cs_pins - 1);
  }
  return mode;
}

std::string how_to_switch_on(const part_info& part, int led) {
  return "Write a scaling byte above 0 for each LED (" +
         part.registers.place_of(register_kind::led_control, led).text() + " for " +
         led_name(part, led) + "), or FFh to all of 00h to B3h on page 2 and 00h to AAh on page 3.";
}

part_info plain_part() {
  part_info chip;
  chip.id = part::is31fl3741;
  chip.name = "IS31FL3741";
  chip.number = "3741";
  chip.family = &family;
  chip.add({feature::readable, feature::cell_scaling, feature::rext_pin, feature::intb_pin,
            feature::fewer_rows, feature::sdb_resets_bus});
  chip.base_address = 0x30;
  chip.address_pins = {{"ADDR", 1}};
  chip.registers = make_register_map(false);
  chip.wire_matrix({"SW", sw_pins}, {"CS", cs_pins});
  chip.pins.cells_sink = true;

  chip.pwm_modes = {staggered_mode(29e3, 1)};
  chip.nominal_duty = 1 / 10.125;
  chip.scale_steps = 256;
  chip.detection = {2, 0x01, "OSDE"};
  chip.pull_up_kilohms = chip.pull_down_kilohms = {0, 0.5, 1, 2, 4, 8, 16, 32};

  chip.reference_volts = 383;
  chip.default_rext_ohms = 10e3;
  chip.full_scale = {34.96 / 38, 1, 41.04 / 38};
  chip.running_ma = {4, 4, 5.5};
  chip.shutdown_ma = {0.001, 0.001, 0.003};
  chip.headroom_volts = {0.9, 0.9, 1.35};
  chip.theta_ja = 33.1;
  chip.max_junction_celsius = 125;
  chip.min_vcc_volts = 2.7;
  chip.max_vcc_volts = 5.5;
  chip.max_bus_hz = 1e6;

  chip.how_to.running = "Set SSD, bit 0 of 00h on page 4.";
  chip.how_to.detection =
      "Set GCC to 01h, take OSDE (D2:1 of 00h on page 4) from 0 to 1 for opens or to 2 for shorts";
  chip.how_to.switch_name = "scaling byte";
  chip.how_to.led_on = how_to_switch_on;
  return chip;
}

part_info part_with_pfs() {
  part_info chip = plain_part();
  chip.id = part::is31fl3741a;
  chip.name = "IS31FL3741A";
  chip.number = "3741A";
  chip.registers = make_register_map(true);
  chip.pwm_modes.insert(chip.pwm_modes.end(), {staggered_mode(3.6e3, 8), staggered_mode(1.8e3, 16),
                                               staggered_mode(900, 32)});
  chip.how_to.fastest_pwm = "Write 00h to 36h on page 4, for 29 kHz.";
  return chip;
}

}  // namespace
}  // namespace is31fl3741

std::vector<part_info> is31fl3741_parts() {
  return {is31fl3741::plain_part(), is31fl3741::part_with_pfs()};
}

}  // namespace is31sim::model
