#include "models/chips/is31fl3741/scaled_core.h"

#include <algorithm>
#include <array>

#include "models/chips/common/detection.h"
#include "models/chips/is31fl3741/register_map.h"

namespace is31sim::model::is31fl3741 {
namespace {

constexpr reserved_code reserved_sws{"SWS", "code 0", "Use an SWS code from 0 to 8 in D7:4."};
constexpr reserved_code reserved_pfs{"PFS", "code 0", "Use the PFS code 0, 3, 7 or 11 in D3:0."};
constexpr reserved_code reserved_reset{"the reset", "no reset", "Write AEh to reset the chip."};

constexpr std::array<unsigned, 4> pfs_codes{0, 3, 7, 11};  // by part_info::pwm_modes
constexpr int sws_without_scan = 8;

}  // namespace

scaled_core::scaled_core(const chip_setup& setup) : paged_core(setup) {
  set_pulls(pulls_at_reset);
  if (!setup.from_power_on) {
    assume(register_kind::led_control, 0xff);
    assume(register_kind::configuration, 0x01);
    assume(register_kind::global_current, 0xff);
    status_.enabled = true;
    status_.gcc = 0xff;
  }
  finish_construction();
}

std::uint8_t scaled_core::peek(int page, std::uint8_t address) const {
  if (address == reg::id) {
    return setup().address * 2;
  }
  return address == reg::interrupt_status ? interrupts_.flags() : paged_core::peek(page, address);
}

cell_settings scaled_core::cell(int index) const {
  const register_place pwm = pwm_place(index / cs_pins, index % cs_pins);
  cell_settings settings;
  settings.pwm = registers_.at(pwm.page, pwm.address);
  settings.scale = registers_.at(pwm.page + scaling_page_offset, pwm.address);
  settings.on = settings.scale != 0;
  return settings;
}

std::string scaled_core::why_cell_is_dark(int index, picoseconds time) const {
  const std::string reason = paged_core::why_cell_is_dark(index, time);
  return reason.empty() && !cell(index).on ? "the scaling byte is 0" : reason;
}

void scaled_core::on_written(register_access& access, std::uint8_t value) {
  switch (access.target.kind) {
    case register_kind::pwm:
    case register_kind::led_control:
      refresh_cells(access.target.index, 1);
      break;
    case register_kind::configuration:
      configure(access, value);
      break;
    case register_kind::global_current:
      status_.gcc = value;
      break;
    case register_kind::pull_up:
      set_pulls(value);
      break;
    case register_kind::frequency:
      set_frequency(access, value);
      break;
    case register_kind::interrupt_enable:
      interrupts_.set_enables(now(), value);
      break;
    case register_kind::reset:
      if (value == reset_key) {
        reset_by_register();
      } else {
        access.reserved = &reserved_reset;
      }
      break;
    default:
      break;
  }
}

void scaled_core::configure(register_access& access, std::uint8_t value) {
  status_.enabled = (value & 0x01U) != 0;

  const int sws = value >> 4U;
  access.reserved = sws > sws_without_scan ? &reserved_sws : nullptr;
  status_.row_pins_off = sws == sws_without_scan;
  leave_out_rows(sws > sws_without_scan ? 0 : sws);

  const unsigned osde = value >> 1U & 3U;
  if (osde != 0 && !status_.detect_bit) {
    tests_shorts_ = osde == 2;
    request_detection(status_.detection, now(), status_.gcc);
    note(chip_event::detection_started);
  }
  status_.detect_bit = osde != 0;
}

void scaled_core::set_frequency(register_access& access, std::uint8_t value) {
  const auto* const found = std::find(pfs_codes.begin(), pfs_codes.end(), value & 0x0fU);
  status_.pwm_code = found == pfs_codes.end() ? 0 : static_cast<int>(found - pfs_codes.begin());
  access.reserved = found == pfs_codes.end() ? &reserved_pfs : nullptr;
}

void scaled_core::set_pulls(std::uint8_t value) {
  status_.pull_down_code = value >> 4U & 7U;
  status_.pull_up_code = value & 7U;
}

std::uint8_t scaled_core::on_read(register_access& access) {
  const std::uint8_t value = peek(access.page, access.address);
  if (access.target.kind == register_kind::interrupt_status) {
    interrupts_.clear();
  }
  return value;
}

void scaled_core::on_cleared() {
  interrupts_ = interrupts{auto_clear_bit};
  set_pulls(pulls_at_reset);
}

picoseconds scaled_core::settle_timers() {
  interrupts_.show_in(status_);
  return std::min(settle_detection(), interrupts_.auto_clear_time());
}

void scaled_core::fire_timers() {
  if (interrupts_.auto_clear_time() <= now()) {
    interrupts_.clear();
  }
  if (detection_due(status_.detection) <= now()) {
    finish_detection();
  }
}

// Each LED is one cell, with the same number.
void scaled_core::finish_detection() {
  status_.detection.progress = detection_status::stage::finished;
  for (int led = 0; led < timing().rows * cs_pins; ++led) {
    const bool found = tests_shorts_ ? is_shorted(load(led)) : is_open(load(led));
    registers_.set_bit(function_page, reg::results + led / cs_pins * result_registers_a_row,
                       led % cs_pins, found);
    if (found && tests_shorts_) {
      interrupts_.raise_short(now());
    } else if (found) {
      interrupts_.raise_open(now());
    }
  }
}

}  // namespace is31sim::model::is31fl3741
