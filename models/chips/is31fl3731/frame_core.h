// The IS31FL3731: eight frames of 144 charlieplexed LEDs, which it can play, fade and blink.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "models/chips/common/paged_core.h"
#include "models/chips/is31fl3731/effects.h"

namespace is31sim::model::is31fl3731 {

class frame_core final : public paged_core {
 public:
  explicit frame_core(const chip_setup& setup);

  std::uint8_t peek(int page, std::uint8_t address) const override;
  bool is_known(int page, std::uint8_t address) const override;
  cell_settings cell(int index) const override { return cell_in(shown_, index); }
  cell_settings cell_on_page(int page, int index) const override;
  std::string why_cell_is_dark(int index, picoseconds time) const override;

  effect_sample effect_at(picoseconds time) const override { return effects_.at(time); }
  picoseconds effect_period() const override { return effects_.period(); }
  supply_level highest_supply(picoseconds from, picoseconds to) const override;
  std::unique_ptr<chip_outlook> outlook() const override;

 private:
  class effect_outlook;  // in frame_outlook.cpp

  // The registers, in frame_core.cpp.
  void on_written(register_access& access, std::uint8_t value) override;
  std::uint8_t on_read(register_access& access) override;
  void on_cleared() override;
  pwm_run open_pwm_run(std::size_t count) override;
  picoseconds settle_timers() override;
  void fire_timers() override;

  std::uint8_t function(std::uint8_t address) const;
  bool is_in_autoplay() const;
  void write_function(register_access& access, std::uint8_t value);
  void start_autoplay();
  void load_effects();
  void note_new_round();
  int pwm_page_of(int frame) const;

  // The outputs, in frame_outputs.cpp.
  void pass_steps(picoseconds time) override;
  const output_stage& stage_at(picoseconds time) const override;
  void raise_to_slots(row_currents& highest, const scan_clock& clock,
                      picoseconds end) const override;

  cell_settings cell_in(const effect_look& look, int index) const;
  std::vector<effect_look> brightest_looks(picoseconds from, picoseconds to) const;
  void show(const effect_look& look);
  const output_stage& stage_showing(const effect_look& look) const;

  effects effects_;
  bool effects_changed_ = false;
  std::optional<int> resting_frame_;  // once autoplay has finished
  picoseconds intb_rises_ = never;
  effect_look shown_;  // by the output stage

  // Copies of the stage for questions about other steps, kept until the next change.
  struct preview {
    explicit preview(output_stage present) : stage(std::move(present)) {}

    output_stage stage;
    std::optional<effect_look> look;
  };
  mutable std::map<int, preview> previews_;  // by frame
};

}  // namespace is31sim::model::is31fl3731
