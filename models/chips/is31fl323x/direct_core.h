// The IS31FL323x: a row of current sinks behind a double buffer.
#pragma once

#include <array>
#include <bitset>
#include <vector>

#include "models/chips/common/core_base.h"

namespace is31sim::model::is31fl323x {

inline constexpr std::uint8_t shutdown_register = 0x00;
inline constexpr std::uint8_t update_register = 0x25;

class direct_core final : public core_base {
 public:
  explicit direct_core(const chip_setup& setup);

  std::uint8_t peek(int page, std::uint8_t address) const override;
  bool is_known(int page, std::uint8_t address) const override;
  cell_settings cell(int index) const override { return outputs_.at(index); }
  cell_settings buffered_cell(int index) const override;

 private:
  void write_register(register_access& access, std::uint8_t value) override;
  std::uint8_t read_register(register_access& access) override;
  void clear_registers(bool power_lost) override;
  cell_settings acting_cell(int index) const override;
  void update_outputs();

  const int first_pwm_;
  const int first_control_;
  std::array<std::uint8_t, 256> registers_{};
  std::bitset<256> written_;
  std::vector<cell_settings> outputs_;
};

}  // namespace is31sim::model::is31fl323x
