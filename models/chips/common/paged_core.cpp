#include "models/chips/common/paged_core.h"

#include <algorithm>

namespace is31sim::model {

paged_core::paged_core(const chip_setup& setup)
    : core_base(setup),
      registers_(part_.registers),
      page_select_(part_.registers.block(register_kind::page_select).first),
      lock_(part_.has(register_kind::unlock) ? &part_.registers.block(register_kind::unlock)
                                             : nullptr),
      page_known_(setup.from_power_on) {}

std::uint8_t paged_core::peek(int page, std::uint8_t address) const {
  return address == page_select_ ? status_.page : registers_.at(page, address);
}

bool paged_core::is_known(int page, std::uint8_t address) const {
  if (address == page_select_) {
    return page_known_;
  }
  return history_is_known() || registers_.was_written(page, address);
}

void paged_core::assume(register_kind kind, std::uint8_t value) {
  for (const register_block& block : part_.registers.blocks()) {
    if (block.kind == kind) {
      std::fill_n(&registers_.held(block.page, block.first), block.last - block.first + 1, value);
    }
  }
}

[[gnu::flatten]] core_base::pwm_run paged_core::open_pwm_run(std::size_t count) {
  const register_block* block = part_.registers.find(status_.page, pointer());
  if (block == nullptr || block->kind != register_kind::pwm || !page_known_) {
    return {};
  }
  const std::size_t room = std::min<std::size_t>(count, block->last + 1 - pointer());
  return {registers_.receive(status_.page, pointer(), room), room, block};
}

bool paged_core::reaches_register(register_access& access) const {
  if (access.target.paged && !page_known_) {
    access.outcome = access_outcome::page_unknown;
  }
  return access.outcome == access_outcome::applied;
}

void paged_core::write_register(register_access& access, std::uint8_t value) {
  if (!reaches_register(access)) {
    return;
  }
  if (access.target.kind == register_kind::page_select) {
    select_page(access, value);
    return;
  }
  *registers_.receive(access.page, access.address) = value;
  if (access.target.kind == register_kind::unlock) {
    status_.unlocked = value == lock_->key;
  } else {
    on_written(access, value);
  }
}

void paged_core::select_page(register_access& access, std::uint8_t page) {
  if (lock_ != nullptr) {
    // A late capture may have missed the unlock.
    if (!status_.unlocked && is_known(0, lock_->first)) {
      access.outcome = access_outcome::locked_out;
      return;
    }
    *registers_.receive(0, lock_->first) = 0;
    status_.unlocked = false;
  }
  if (!part_.registers.has_page(page)) {
    access.reserved = &part_.registers.reserved_page;
    return;
  }
  status_.page = page;
  page_known_ = true;
}

std::uint8_t paged_core::read_register(register_access& access) {
  return reaches_register(access) ? on_read(access) : 0;
}

void paged_core::clear_registers(bool power_lost) {
  registers_.reset();
  page_known_ |= power_lost;
  on_cleared();
}

}  // namespace is31sim::model
