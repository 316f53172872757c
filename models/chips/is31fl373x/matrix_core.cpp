#include "models/chips/is31fl373x/matrix_core.h"

#include <algorithm>

#include "models/chips/is31fl373x/breath_registers.h"
#include "models/chips/is31fl373x/detection.h"

namespace is31sim::model::is31fl373x {
namespace {

constexpr reserved_code reserved_page{
    "the page", "the page as it was",
    "Write the page number to FDh, and send the register address in the next transaction."};
constexpr reserved_code reserved_pfs{"PFS", "code 0", "Use a PFS code from 0 to 4 in D5:3."};

sync_role role_of(unsigned code) {
  if (code == 1) {
    return sync_role::master;
  }
  return code == 2 ? sync_role::slave : sync_role::off;
}

}  // namespace

matrix_core::matrix_core(const chip_setup& setup)
    : core_base(setup), page_known_(setup.from_power_on) {
  if (!setup.from_power_on) {
    std::fill_n(&registers_.held(switch_page, 0), core_cells / 8, 0xff);
    registers_.held(function_page, reg::configuration) = 1;
    registers_.held(function_page, reg::global_current) = 0xff;
    status_.enabled = true;
    status_.gcc = 0xff;
  }
  finish_construction();
}

std::uint8_t matrix_core::peek(int page, std::uint8_t address) const {
  if (address == reg::interrupt_status) {
    return interrupts_.flags();
  }
  return address == reg::page_select ? status_.page : registers_.at(page, address);
}

bool matrix_core::is_known(int page, std::uint8_t address) const {
  if (address == reg::page_select) {
    return page_known_;
  }
  return history_is_known() || registers_.was_written(page, address);
}

cell_settings matrix_core::acting_cell(int index) const {
  cell_settings settings = cell(index);
  settings.engine = status_.breath_enabled ? settings.engine : 0;
  return settings;
}

core_base::pwm_run matrix_core::open_pwm_run(std::size_t count) {
  if (status_.page != pwm_page || pointer() >= core_cells) {
    return {};
  }
  const std::size_t room = std::min<std::size_t>(count, core_cells - pointer());
  return {registers_.receive(pwm_page, pointer(), room), room};
}

bool matrix_core::reaches_register(register_access& access) const {
  if (access.target.paged && !page_known_) {
    access.outcome = access_outcome::page_unknown;
  }
  return access.outcome == access_outcome::applied;
}

void matrix_core::write_register(register_access& access, std::uint8_t value) {
  if (!reaches_register(access)) {
    return;
  }
  if (access.target.kind == register_kind::page_select) {
    select_page(access, value);
    return;
  }
  *registers_.receive(access.page, access.address) = value;
  const int index = access.target.index;
  switch (access.target.kind) {
    case register_kind::unlock:
      status_.unlocked = value == unlock_key;
      break;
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

void matrix_core::select_page(register_access& access, std::uint8_t page) {
  // A late capture may have missed the unlock.
  if (!status_.unlocked && is_known(0, reg::unlock)) {
    access.outcome = access_outcome::locked_out;
    return;
  }
  *registers_.receive(0, reg::unlock) = 0;
  status_.unlocked = false;
  if (page >= page_count) {
    access.reserved = &reserved_page;
    return;
  }
  status_.page = page;
  page_known_ = true;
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

std::uint8_t matrix_core::read_register(register_access& access) {
  if (!reaches_register(access)) {
    return 0;
  }
  const std::uint8_t value = peek(access.page, access.address);
  if (access.target.kind == register_kind::interrupt_status) {
    interrupts_.clear();
  } else if (access.target.kind == register_kind::reset) {
    reset_by_register();
  }
  return value;
}

void matrix_core::clear_registers(bool power_lost) {
  registers_.clear();
  interrupts_ = {};
  written_ = {};
  stage_.change_engines().halt();
  update_breath_timing();
  page_known_ |= power_lost;
}

picoseconds matrix_core::settle_timers() {
  if (noted(chip_event::blanked)) {
    interrupt_detection(status_.detection);
  }
  if (status_.scanning) {
    offer_scan(status_.detection, now(), part_.detection.frames * stage_.timing().frame());
  }
  status_.interrupt_enable = interrupts_.enables();
  status_.interrupt_flags = interrupts_.flags();
  status_.intb = interrupts_.flags() == 0;
  return std::min({detection_due(status_.detection), interrupts_.auto_clear_time(),
                   stage_.engines().next_finish()});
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
    const bool open = !load(led).populated || load(led).fault == led_fault::open;
    const bool shorted = !open && load(led).fault == led_fault::shorted;
    const int reporting_cell = cells.cells[cells.count > 1 ? 1 : 0];
    registers_.set_result(reg::open_results, reporting_cell, open);
    registers_.set_result(reg::short_results, reporting_cell, shorted);
    if (open) {
      interrupts_.raise_open(now());
    } else if (shorted) {
      interrupts_.raise_short(now());
    }
  }
}

}  // namespace is31sim::model::is31fl373x
