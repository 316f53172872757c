#include "models/chips/snled27351/tuned_core.h"

#include <algorithm>

#include "models/chips/common/detection.h"
#include "models/chips/snled27351/register_map.h"

namespace is31sim::model::snled27351 {
namespace {

constexpr reserved_code reserved_scan_phase{"the scan phase", "code 0",
                                            "Write 12 less the number of rows: 0 to 11."};
constexpr reserved_code reserved_test_duty{"the test's duty", "it as a valid one",
                                           "Use a duty from 01h to FAh."};

constexpr std::uint8_t open_test = 0x80, short_test = 0x40;
constexpr std::uint8_t highest_test_duty = 0xfa;
constexpr std::uint8_t least_row_current = 3;  // bytes 1 and 2 act as this
constexpr double thermal_flag_celsius = 70;

}  // namespace

tuned_core::tuned_core(const chip_setup& setup) : paged_core(setup) {
  if (!setup.from_power_on) {
    assume(register_kind::on_off, 0xff);
    assume(register_kind::configuration, 0x01);
    status_.enabled = true;
  }
  finish_construction();
}

std::uint8_t tuned_core::peek(int page, std::uint8_t address) const {
  if (page == function_page && address == reg::thermal_flag) {
    return setup().junction_celsius(supply_at(now()).power_mw) >= thermal_flag_celsius ? 1 : 0;
  }
  return paged_core::peek(page, address);
}

cell_settings tuned_core::cell(int index) const {
  const std::uint8_t current = registers_.at(current_page, index / ca_pins);
  cell_settings settings;
  settings.pwm = registers_.at(pwm_page, index);
  settings.on = registers_.bit(switch_page, 0, index);
  settings.scale = current == 0 ? 0 : std::max(current, least_row_current);
  return settings;
}

std::string tuned_core::why_cell_is_dark(int index, picoseconds time) const {
  const std::string reason = paged_core::why_cell_is_dark(index, time);
  return reason.empty() && cell(index).scale == 0 ? "the row's current is 0" : reason;
}

void tuned_core::on_written(register_access& access, std::uint8_t value) {
  if (access.page == function_page) {
    write_function(access, value);
  } else if (access.page == current_page) {
    refresh_cells(access.address * ca_pins, ca_pins);
  } else {
    refresh_cells(access.target.index, access.target.cell_count);
  }
}

void tuned_core::write_function(register_access& access, std::uint8_t value) {
  switch (access.address) {
    case reg::configuration:
      status_.enabled = (value & 0x01U) != 0;
      break;
    case reg::pulls:
      status_.pull_down_code = (value & 0xa0U) != 0 ? 1 : 0;
      status_.pull_up_code = (value & 0x0aU) != 0 ? 1 : 0;
      break;
    case reg::scan_phase:
      access.reserved = value >= cb_pins ? &reserved_scan_phase : nullptr;
      leave_out_rows(value >= cb_pins ? 0 : value);
      break;
    case reg::test_duty:
      access.reserved = value > highest_test_duty ? &reserved_test_duty : nullptr;
      if (const std::uint8_t choice =
              registers_.at(function_page, reg::test_choice) & (open_test | short_test);
          value != 0 && choice != 0) {
        tests_ = choice;
        request_detection(status_.detection, now(), status_.gcc);
        note(chip_event::detection_started);
      }
      break;
    case reg::test_done:  // a write can only clear a flag
      registers_.held(function_page, reg::test_done) &= access.before[0];
      break;
    default:
      break;
  }
}

void tuned_core::on_cleared() { tests_ = 0; }

bool tuned_core::wants_sleep() const {
  return !status_.enabled && (registers_.at(function_page, reg::sleep) & 0x02U) != 0;
}

void tuned_core::on_woken() { registers_.held(function_page, reg::sleep) = 0; }

// The only timer is the detection's. Each LED is one cell, with the same number.
void tuned_core::fire_timers() {
  status_.detection.progress = detection_status::stage::finished;
  for (int led = 0; led < timing().rows * ca_pins; ++led) {
    if (cell(led).on && (tests_ & open_test) != 0) {
      registers_.set_bit(switch_page, reg::open_results, led, is_open(load(led)));
    }
    if (cell(led).on && (tests_ & short_test) != 0) {
      registers_.set_bit(switch_page, reg::short_results, led, is_shorted(load(led)));
    }
  }
  registers_.held(function_page, reg::test_choice) = 0;
  registers_.held(function_page, reg::test_duty) = 0;
  registers_.held(function_page, reg::test_done) |= tests_;
}

}  // namespace is31sim::model::snled27351
