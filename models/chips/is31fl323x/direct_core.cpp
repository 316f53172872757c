#include "models/chips/is31fl323x/direct_core.h"

#include <algorithm>

namespace is31sim::model::is31fl323x {

direct_core::direct_core(const chip_setup& setup)
    : core_base(setup),
      first_pwm_(part_.registers.block(register_kind::pwm).first),
      first_control_(part_.registers.block(register_kind::led_control).first),
      outputs_(part_.cell_count()) {
  if (!setup.from_power_on) {
    registers_[shutdown_register] = 1;
    status_.enabled = true;
    std::fill_n(&registers_[first_control_], part_.cell_count(), 1);
    outputs_.assign(outputs_.size(), buffered_cell(0));
  }
  finish_construction();
}

std::uint8_t direct_core::peek(int /*page*/, std::uint8_t address) const {
  return registers_[address];
}

bool direct_core::is_known(int /*page*/, std::uint8_t address) const {
  return history_is_known() || written_[address];
}

cell_settings direct_core::buffered_cell(int index) const {
  const unsigned control = registers_.at(first_control_ + index);
  cell_settings settings;
  settings.pwm = registers_[first_pwm_ + index];
  settings.on = (control & 1U) != 0;
  settings.scale = usual_scale_steps / ((control >> 1U & 3U) + 1);
  return settings;
}

cell_settings direct_core::acting_cell(int index) const {
  cell_settings settings = outputs_[index];
  settings.on &= !status_.outputs_off;
  return settings;
}

void direct_core::update_outputs() {
  for (int output = 0; output < part_.cell_count(); ++output) {
    outputs_[output] = buffered_cell(output);
  }
  refresh_cells(0, part_.cell_count());
}

void direct_core::write_register(register_access& access, std::uint8_t value) {
  if (access.outcome != access_outcome::applied) {
    return;
  }
  registers_[access.address] = value;
  written_[access.address] = true;
  const bool low_bit = (value & 1U) != 0;
  switch (access.target.kind) {
    case register_kind::configuration:
      status_.enabled = low_bit;
      break;
    case register_kind::update:
      update_outputs();
      break;
    case register_kind::global_off:
      status_.outputs_off = low_bit;
      refresh_cells(0, part_.cell_count());
      break;
    case register_kind::frequency:
      status_.pwm_code = low_bit ? 1 : 0;
      break;
    case register_kind::reset:
      reset_by_register();
      break;
    default:
      break;
  }
}

// Reached only with chip_config::readback, which is for drivers that believe they can read.
std::uint8_t direct_core::read_register(register_access& access) {
  return registers_[access.address];
}

void direct_core::clear_registers(bool /*power_lost*/) {
  registers_ = {};
  outputs_.assign(outputs_.size(), {});
}

}  // namespace is31sim::model::is31fl323x
