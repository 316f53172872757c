// A core whose registers lie in pages: the page select, its lock if it has one, and the storage.
#pragma once

#include "models/chips/common/core_base.h"
#include "models/chips/common/register_file.h"

namespace is31sim::model {

class paged_core : public core_base {
 public:
  explicit paged_core(const chip_setup& setup);

  std::uint8_t peek(int page, std::uint8_t address) const override;
  bool is_known(int page, std::uint8_t address) const override;

 protected:
  // Both come only for a register that takes the access, and not for the page select or its lock.
  virtual void on_written(register_access& access, std::uint8_t value) = 0;  // it is stored already
  virtual std::uint8_t on_read(register_access& access) {
    return peek(access.page, access.address);
  }
  virtual void on_cleared() = 0;  // every register has its reset value again
  pwm_run open_pwm_run(std::size_t count) override;

  // Sets a whole block, for what a late capture takes for granted.
  void assume(register_kind kind, std::uint8_t value);

  register_file registers_;

 private:
  void write_register(register_access& access, std::uint8_t value) final;
  std::uint8_t read_register(register_access& access) final;
  void clear_registers(bool power_lost) final;

  bool reaches_register(register_access& access) const;
  void select_page(register_access& access, std::uint8_t page);

  const std::uint8_t page_select_;
  const register_block* const lock_;  // null if there is none
  bool page_known_;
};

}  // namespace is31sim::model
