// The parts that are built on the core of 12 rows by 16 cells, from their datasheets.
#include "models/chips/common/parts.h"

#include "models/chips/is31fl373x/matrix_core.h"
#include "models/chips/is31fl373x/matrix_matcher.h"
#include "models/chips/is31fl373x/register_map.h"

namespace is31sim::model {
namespace is31fl373x {
namespace {

constexpr chip_family family = family_of<matrix_core, matrix_matcher>;

// In the order of timing_corner: typical, fast, slow.
using corner_nanoseconds = std::array<std::int64_t, 3>;

// The shortest ramp lasts 0.21 s at three thirds, and has 128 steps.
pwm_mode scan_mode(double nominal_hz, const corner_nanoseconds& on,
                   const corner_nanoseconds& blanking, int breath_thirds) {
  constexpr picoseconds third_of_breath_tick = picoseconds{std::chrono::milliseconds{70}} / 128;
  pwm_mode mode;
  mode.nominal_hz = nominal_hz;
  for (std::size_t corner = 0; corner < on.size(); ++corner) {
    mode.timings[corner] = {std::chrono::nanoseconds{on[corner]},
                            std::chrono::nanoseconds{blanking[corner]},
                            third_of_breath_tick * breath_thirds * on[corner] / on[0], core_rows};
  }
  return mode;
}

std::string how_to_switch_on(const part_info& part, int led) {
  const cell_list cells = cells_of(part, led);
  const int first = cells.cells[0];
  const std::string bit = std::to_string(first % 8);
  const std::string bits = cells.count == 1
                               ? "bit " + bit + " of " + byte_text(first / 8)
                               : "bits " + bit + " and " + std::to_string(first % 8 + 1) + " of " +
                                     byte_text(first / 8) + " and " + byte_text(cells.cells[3] / 8);
  return "Set the on/off bits on page 0 (" + bits + " for " + led_name(part, led) +
         "), or write FFh to all of 00h to 17h there.";
}

// `cells` says which of the core's cells each SW and CS pin is bonded to.
part_info bonded_core(int sw_pins, int cs_pins, cell_list (*cells)(int sw, int cs)) {
  part_info chip;
  chip.family = &family;
  chip.add({feature::readable, feature::rext_pin, feature::sync_pin, feature::intb_pin});
  chip.base_address = 0x50;
  chip.address_pins = {{"ADDR", 5}};
  chip.registers = make_register_map(false);

  chip.cell_rows = core_rows;
  chip.cell_columns = core_columns;
  chip.place_leds({{"SW", sw_pins}, ".", {"CS", cs_pins}}, cells);
  const int sw1 = chip.pins.add_group("SW", sw_pins);
  const int cs1 = chip.pins.add_group("CS", cs_pins);
  for (int row = 0; row < core_rows; ++row) {
    chip.pins.of_row.push_back(pin_set{1} << (sw1 + row * sw_pins / core_rows));
  }
  for (const std::optional<int> led : chip.led_by_cell) {
    chip.pins.of_cell.push_back(led ? cs1 + *led % cs_pins : -1);
  }

  chip.pwm_modes = {scan_mode(7.4e3, {128'000, 115'000, 140'000}, {8'000, 7'200, 8'750}, 3)};
  chip.nominal_duty = 1 / 12.75;
  chip.engine_count = engine_count;
  chip.detection = {2, 0x01};
  chip.pull_up_kilohms = chip.pull_down_kilohms = {0, 0.5, 1, 2, 4, 8, 16, 32};

  chip.reference_volts = 840;
  chip.default_rext_ohms = 20e3;
  chip.running_ma = {2, 2, 3};
  chip.shutdown_ma = {0.002, 0.002, 0.005};
  chip.max_junction_celsius = 125;
  chip.min_vcc_volts = 2.7;
  chip.max_vcc_volts = 5.5;
  chip.max_bus_hz = 1e6;

  chip.how_to.running = "Set SSD, bit 0 of 00h on page 3.";
  chip.how_to.pull_resistors =
      "Select resistors in 0Fh and 10h on page 3; 07h in both is the weakest pull.";
  chip.how_to.sync_master = "D7:6 of 00h on page 3 at 01";
  chip.how_to.detection =
      "Switch the LEDs on, set GCC to 01h, set OSD in the configuration register";
  chip.how_to.led_on = how_to_switch_on;
  return chip;
}

void set_name(part_info& chip, part id, std::string_view name) {
  chip.id = id;
  chip.name = name;
  chip.number = name.substr(std::string_view{"IS31FL"}.size());
}

// The B parts choose their PWM frequency.
void add_pfs(part_info& chip) {
  chip.registers = make_register_map(true);
  chip.pwm_modes = {scan_mode(8.4e3, {110'000, 90'000, 130'000}, {6'875, 6'140, 8'870}, 3),
                    scan_mode(4.2e3, {220'000, 180'000, 260'000}, {13'750, 12'280, 17'740}, 6),
                    scan_mode(26.7e3, {35'000, 30'000, 40'000}, {2'430, 2'080, 2'770}, 1),
                    scan_mode(2.1e3, {440'000, 360'000, 520'000}, {30'000, 24'500, 35'500}, 12),
                    scan_mode(1.05e3, {880'000, 720'000, 1'040'000}, {60'000, 49'000, 71'000}, 24)};
  chip.pwm_modes[2].needs_off_time = true;
  chip.how_to.fastest_pwm = "Set PFS (D5:3 of 00h on page 3) to 2, for 26.7 kHz.";
}

part_info is31fl3733() {
  part_info chip = bonded_core(12, 16, [](int sw, int cs) {
    return cell_list{{sw * core_columns + cs}, 1};
  });
  set_name(chip, part::is31fl3733, "IS31FL3733");
  chip.add({feature::iicrst_pin});
  chip.address_pins = {{"ADDR2", 4}, {"ADDR1", 1}};
  chip.full_scale = {38.0 / 42, 1, 46.0 / 42};
  chip.headroom_volts = {0.45, 0.45, 0.6};
  chip.theta_ja = 30;
  return chip;
}

part_info is31fl3733b() {
  part_info chip = is31fl3733();
  set_name(chip, part::is31fl3733b, "IS31FL3733B");
  add_pfs(chip);
  chip.pull_up_kilohms = {0, 0.5, 0.5, 3, 4, 8, 16, 32};
  chip.pull_down_kilohms = {0, 0.5, 0.5, 3, 68, 8, 16, 32};
  chip.theta_ja = 37.5;
  return chip;
}

// Columns 6, 7, 14 and 15 are not bonded out.
part_info is31fl3737() {
  part_info chip = bonded_core(12, 12, [](int sw, int cs) {
    return cell_list{{sw * core_columns + (cs < 6 ? cs : cs + 2)}, 1};
  });
  set_name(chip, part::is31fl3737, "IS31FL3737");
  chip.add({feature::iicrst_pin});
  chip.full_scale = {39.0 / 42, 1, 45.0 / 42};
  chip.headroom_volts = {0.4, 0.4, 0.55};
  chip.theta_ja = 24.96;
  chip.how_to.only_bonded_cells =
      "Skip two addresses after CS6: CS1 to CS6 are at offsets 0 to 5 of a row of 16, and CS7 to "
      "CS12 at 8 to 13.";
  return chip;
}

part_info is31fl3737b() {
  part_info chip = is31fl3737();
  set_name(chip, part::is31fl3737b, "IS31FL3737B");
  add_pfs(chip);
  chip.theta_ja = 31;
  return chip;
}

// Only the even columns are bonded out.
part_info is31fl3736() {
  part_info chip = bonded_core(12, 8, [](int sw, int cs) {
    return cell_list{{sw * core_columns + 2 * cs}, 1};
  });
  set_name(chip, part::is31fl3736, "IS31FL3736");
  chip.add({feature::iicrst_pin});
  chip.address_pins = {{"ADDR2", 4}, {"ADDR1", 1}};
  chip.full_scale = {39.0 / 42, 1, 45.0 / 42};
  chip.running_ma = {1.3, 1.3, 2};
  chip.headroom_volts = {0.32, 0.32, 0.5};
  chip.theta_ja = 24.96;
  chip.how_to.only_bonded_cells =
      "Use the even addresses only: SWy.CSx is at 16(y - 1) + 2(x - 1).";
  return chip;
}

part_info is31fl3736b() {
  part_info chip = is31fl3736();
  set_name(chip, part::is31fl3736b, "IS31FL3736B");
  add_pfs(chip);
  return chip;
}

// Each LED is a square of four cells.
part_info is32fl3738() {
  part_info chip = bonded_core(6, 8, [](int sw, int cs) {
    const int corner = 2 * sw * core_columns + 2 * cs;
    return cell_list{{corner, corner + 1, corner + core_columns, corner + core_columns + 1}, 4};
  });
  set_name(chip, part::is32fl3738, "IS32FL3738");
  chip.full_scale = {0.905, 1, 1.095};  // assumed
  chip.running_ma = spread::typical_only(2.17);
  chip.shutdown_ma = spread::typical_only(0.003);
  chip.headroom_volts = spread::typical_only(0.7);
  chip.theta_ja = 30.1;
  return chip;
}

}  // namespace
}  // namespace is31fl373x

std::vector<part_info> is31fl373x_parts() {
  using namespace is31fl373x;
  return {is31fl3733(), is31fl3733b(), is31fl3737(), is31fl3737b(),
          is32fl3738(), is31fl3736(),  is31fl3736b()};
}

}  // namespace is31sim::model
