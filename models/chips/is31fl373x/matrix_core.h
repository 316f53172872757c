// The one core of 12 rows by 16 cells behind every part of the family.
#pragma once

#include <array>

#include "models/chips/common/core_base.h"
#include "models/chips/is31fl373x/interrupts.h"
#include "models/chips/is31fl373x/register_file.h"

namespace is31sim::model::is31fl373x {

class matrix_core final : public core_base {
 public:
  explicit matrix_core(const chip_setup& setup);

  std::uint8_t peek(int page, std::uint8_t address) const override;
  bool is_known(int page, std::uint8_t address) const override;
  cell_settings cell(int index) const override { return registers_.cell(index); }
  const breath_program& written_program(int engine) const override { return written_.at(engine); }

 private:
  void write_register(register_access& access, std::uint8_t value) override;
  std::uint8_t read_register(register_access& access) override;
  void clear_registers(bool power_lost) override;
  pwm_run open_pwm_run(std::size_t count) override;
  cell_settings acting_cell(int index) const override;
  picoseconds settle_timers() override;
  void fire_timers() override;

  bool reaches_register(register_access& access) const;
  void select_page(register_access& access, std::uint8_t page);
  void configure(register_access& access, std::uint8_t value);
  void update_breath_timing();
  void start_engines();
  void finish_detection();

  register_file registers_;
  interrupts interrupts_;
  std::array<breath_program, engine_count> written_;
  bool page_known_;
};

}  // namespace is31sim::model::is31fl373x
