#include "models/chips/is31fl373x/matrix_core.h"

#include <algorithm>

#include "models/chips/common/detection.h"
#include "models/chips/is31fl373x/breath_registers.h"

namespace is31sim::model::is31fl373x {
namespace {

constexpr reserved_code reserved_pfs{"PFS", "code 0", "Use a PFS code from 0 to 4 in D5:3."};

sync_role role_of(unsigned code) {
  if (code == 1) {
    return sync_role::master;
  }
  return code == 2 ? sync_role::slave : sync_role::off;
}

}  // namespace

matrix_core::matrix_core(const chip_setup& setup) : paged_core(setup) {
  if (!setup.from_power_on) {
    assume(register_kind::on_off, 0xff);
    assume(register_kind::configuration, 0x01);
    assume(register_kind::global_current, 0xff);
    status_.enabled = true;
    status_.gcc = 0xff;
  }
  finish_construction();
}

std::uint8_t matrix_core::peek(int page, std::uint8_t address) const {
  return address == reg::interrupt_status ? interrupts_.flags() : paged_core::peek(page, address);
}

cell_settings matrix_core::cell(int index) const {
  cell_settings settings;
  settings.pwm = registers_.at(pwm_page, index);
  settings.on = registers_.bit(switch_page, 0, index);
  settings.engine = registers_.at(mode_page, index) & 3U;
  return settings;
}

cell_settings matrix_core::acting_cell(int index) const {
  cell_settings settings = cell(index);
  settings.engine = status_.breath_enabled ? settings.engine : 0;
  return settings;
}

void matrix_core::on_written(register_access& access, std::uint8_t value) {
  const int index = access.target.index;
  switch (access.target.kind) {
    case register_kind::interrupt_enable:
      interrupts_.set_enables(now(), value);
      break;
    case register_kind::on_off:
    case register_kind::pwm:
    case register_kind::breath_mode:
      refresh_cells(index, access.target.cell_count);
      break;
    case register_kind::configuration:
      configure(access, value);
      break;
    case register_kind::global_current:
      status_.gcc = value;
      break;
    case register_kind::breath_timing: {
      const int offset = (access.address - reg::breath_timing) % registers_per_engine;
      access.reserved = reserved_breath_code(offset, value);
      written_[index] =
          decode_breath_program(&registers_.held(access.page, access.address - offset));
      break;
    }
    case register_kind::breath_update:
      update_breath_timing();
      break;
    case register_kind::pull_up:
      status_.pull_up_code = value & 7U;
      break;
    case register_kind::pull_down:
      status_.pull_down_code = value & 7U;
      break;
    default:
      break;
  }
}

void matrix_core::configure(register_access& access, std::uint8_t value) {
  status_.enabled = (value & 0x01U) != 0;
  status_.sync = role_of(value >> 6U);

  const int codes = static_cast<int>(part_.pwm_modes.size());
  const int pfs = codes > 1 ? (value & pfs_bits) >> 3U : 0;
  const bool pfs_is_valid = pfs < codes;
  status_.pwm_code = pfs_is_valid ? pfs : 0;
  access.reserved = pfs_is_valid ? nullptr : &reserved_pfs;

  const bool detect_bit = (value & 0x04U) != 0;
  if (detect_bit && !status_.detect_bit) {
    request_detection(status_.detection, now(), status_.gcc);
    note(chip_event::detection_started);
  }
  status_.detect_bit = detect_bit;

  if (const bool breathe = (value & 0x02U) != 0; breathe != status_.breath_enabled) {
    status_.breath_enabled = breathe;
    if (breathe) {
      start_engines();
    } else {
      stage_.change_engines().halt();
    }
    refresh_cells(0, core_cells);
  }
}

void matrix_core::update_breath_timing() {
  breath_engines& engines = stage_.change_engines();
  for (int engine = 0; engine < engine_count; ++engine) {
    engines.load(engine, written_[engine]);
  }
  if (status_.breath_enabled) {
    start_engines();
  }
}

void matrix_core::start_engines() {
  stage_.change_engines().restart(now());
  note(chip_event::breath_started);
}

std::uint8_t matrix_core::on_read(register_access& access) {
  const std::uint8_t value = peek(access.page, access.address);
  if (access.target.kind == register_kind::interrupt_status) {
    interrupts_.clear();
  } else if (access.target.kind == register_kind::reset) {
    reset_by_register();
  }
  return value;
}

void matrix_core::on_cleared() {
  interrupts_ = interrupts{auto_clear_bit};
  written_ = {};
  stage_.change_engines().halt();
  update_breath_timing();
}

picoseconds matrix_core::settle_timers() {
  interrupts_.show_in(status_);
  return std::min(
      {settle_detection(), interrupts_.auto_clear_time(), stage_.engines().next_finish()});
}

void matrix_core::fire_timers() {
  if (interrupts_.auto_clear_time() <= now()) {
    interrupts_.clear();
  }
  if (detection_due(status_.detection) <= now()) {
    finish_detection();
  }
  if (stage_.engines().next_finish() <= now()) {
    interrupts_.raise_finished(now(), stage_.change_engines().collect_finished(now()));
    note(chip_event::breath_finished);
  }
}

void matrix_core::finish_detection() {
  status_.detection.progress = detection_status::stage::finished;
  for (int led = 0; led < part_.led_count(); ++led) {
    const cell_list cells = cells_of(part_, led);
    if (std::none_of(cells.begin(), cells.end(), [&](int index) { return cell(index).on; })) {
      continue;
    }
    const bool open = is_open(load(led));
    const bool shorted = is_shorted(load(led));
    const int reporting_cell = cells.cells[cells.count > 1 ? 1 : 0];
    registers_.set_bit(switch_page, reg::open_results, reporting_cell, open);
    registers_.set_bit(switch_page, reg::short_results, reporting_cell, shorted);
    if (open) {
      interrupts_.raise_open(now());
    } else if (shorted) {
      interrupts_.raise_short(now());
    }
  }
}

}  // namespace is31sim::model::is31fl373x
