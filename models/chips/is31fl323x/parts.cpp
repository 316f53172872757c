// The parts that have a current sink for each LED, from their datasheets.
#include "models/chips/common/parts.h"

#include "models/chips/is31fl323x/direct_core.h"
#include "models/chips/is31fl323x/direct_matcher.h"

namespace is31sim::model {
namespace is31fl323x {
namespace {

constexpr chip_family family = family_of<direct_core, direct_matcher>;

// The datasheet gives no limits, so all corners are alike.
pwm_mode mode_at(double nominal_hz, int hertz) {
  const scan_timing timing{picoseconds{std::chrono::seconds{1}} / hertz};
  return {nominal_hz, {timing, timing, timing}};
}

register_map make_register_map(int outputs, std::uint8_t first_pwm, std::uint8_t first_control) {
  using kind = register_kind;
  constexpr auto w = register_mode::write_only;
  constexpr auto chip = register_subject::chip;
  constexpr auto cell = register_subject::cell;
  const std::uint8_t last_pwm = first_pwm + outputs - 1;
  const std::uint8_t last_control = first_control + outputs - 1;

  register_map map;
  // Page, first, last, kind, access, name, subject, first index, reserved bits
  map.add({every_page, first_pwm, last_pwm, kind::pwm, w, "PWM", cell});
  map.add({every_page, update_register, update_register, kind::update, w, "update"});
  map.add(
      {every_page, first_control, last_control, kind::led_control, w, "control", cell, 0, 0xf8});
  map.add({every_page, shutdown_register, shutdown_register, kind::configuration, w, "shutdown",
           chip, 0, 0xfe});
  map.add({every_page, 0x4a, 0x4a, kind::global_off, w, "all off", chip, 0, 0xfe});
  map.add({every_page, 0x4f, 0x4f, kind::reset, w, "reset"});
  return map;
}

std::string how_to_switch_on(const part_info& part, int led) {
  return "Set bit 0 of each output's control register (" +
         part.registers.place_of(register_kind::led_control, led).text() + " for " +
         led_name(part, led) + "), then write 25h.";
}

void add_outputs(part_info& chip, int outputs) {
  chip.cell_columns = outputs;
  chip.place_leds({{}, "", {"OUT", outputs}}, [](int /*row*/, int output) {
    return cell_list{{output}, 1};
  });
  const int out1 = chip.pins.add_group("OUT", outputs);
  chip.pins.of_row = {0};
  for (int output = 0; output < outputs; ++output) {
    chip.pins.of_cell.push_back(out1 + output);
  }
  chip.pins.cells_sink = true;
}

void add_frequency_register(part_info& chip, int slow_hertz, int fast_hertz) {
  chip.registers.add({every_page, 0x4b, 0x4b, register_kind::frequency, register_mode::write_only,
                      "PWM frequency", register_subject::chip, 0, 0xfe});
  chip.registers.fields = {{field_kind::pwm_code, {every_page, 0x4b, 0x01}}};
  chip.pwm_modes = {mode_at(3e3, slow_hertz), mode_at(22e3, fast_hertz)};
  chip.how_to.fastest_pwm = "Write 01h to 4Bh, for 22 kHz.";
}

part_info sink_array(part id, std::string_view name, int outputs, std::uint8_t first_pwm,
                     std::uint8_t first_control) {
  part_info chip;
  chip.id = id;
  chip.name = name;
  chip.number = name.substr(std::string_view{"IS31FL"}.size());
  chip.family = &family;
  chip.add({feature::cell_scaling, feature::rext_pin});
  chip.base_address = 0x3c;
  chip.address_pins = {{"AD", 1}};
  chip.registers = make_register_map(outputs, first_pwm, first_control);
  add_outputs(chip, outputs);
  chip.pwm_modes = {mode_at(3e3, 3'000)};

  chip.reference_volts = 76.05;
  chip.default_rext_ohms = 3.3e3;
  chip.min_rext_ohms = 2e3;
  chip.full_scale = {0.905, 1, 1.095};  // assumed
  chip.running_ma = spread::typical_only(9);
  chip.shutdown_ma = {0.003, 0.003, 0.005};
  chip.max_junction_celsius = 125;
  chip.min_vcc_volts = 2.7;
  chip.max_vcc_volts = 5.5;
  chip.max_bus_hz = 400e3;

  chip.how_to.running = "Write 01h to 00h.";
  chip.how_to.led_on = how_to_switch_on;
  return chip;
}

part_info is31fl3235a() {
  part_info chip = sink_array(part::is31fl3235a, "IS31FL3235A", 28, 0x05, 0x2a);
  add_frequency_register(chip, 3'000, 22'000);
  chip.theta_ja = 32.9;
  return chip;
}

part_info with_36_outputs(part id, std::string_view name) {
  part_info chip = sink_array(id, name, 36, 0x01, 0x26);
  chip.add({feature::sdb_resets_bus});
  chip.headroom_volts = {0.4, 0.4, 0.6};
  chip.theta_ja = 32.65;
  return chip;
}

part_info is31fl3236a() {
  part_info chip = with_36_outputs(part::is31fl3236a, "IS31FL3236A");
  add_frequency_register(chip, 2'900, 21'600);
  return chip;
}

}  // namespace
}  // namespace is31fl323x

std::vector<part_info> is31fl323x_parts() {
  using namespace is31fl323x;
  return {is31fl3235a(), with_36_outputs(part::is31fl3236, "IS31FL3236"), is31fl3236a()};
}

}  // namespace is31sim::model
