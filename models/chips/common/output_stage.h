// The current sources and the scan that gates them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "models/chips/common/breath_engines.h"
#include "models/chips/common/cell_drive.h"
#include "models/chips/common/charge_ledger.h"
#include "models/chips/common/chip_setup.h"
#include "models/chips/common/facts.h"
#include "models/chips/common/scan.h"
#include "models/chips/common/supply_load.h"

namespace is31sim::model {

class output_stage {
 public:
  explicit output_stage(const chip_setup& setup);

  // Begins every slot that starts before `time`. Changes are made at the time last advanced to.
  void advance_to(picoseconds time) {
    if (time > next_slot_) {
      begin_slots(time);
    }
    now_ = time;
  }

  void set_cell(int cell, const cell_settings& settings, const led_load& load);
  void set_global_current(double share_of_full_scale);
  void set_quiescent(double milliamps);
  // The next slot is `clock`'s first.
  void run_scan(const scan_clock& clock);
  void stop_scan();  // and cuts the slot in progress short
  breath_engines& change_engines();
  void note_program_change() { leds_changed_ = true; }  // in what a core will show later

  // Describes the changes since the last call, if they made any difference.
  std::optional<output_change> take_change();

  // A whole change in one call, for cells that stay as they are but for their PWM bytes. Advances
  // to the last byte. Not for a stage that is breathing.
  std::optional<output_change> set_pwm_run(int first_cell, const std::uint8_t* values, int count,
                                           picoseconds period);

  picoseconds now() const { return now_; }
  bool is_scanning() const { return next_slot_ != never; }
  picoseconds next_slot() const { return next_slot_; }
  scan_clock upcoming() const { return {next_slot_, next_row_, clock_.timing}; }
  const scan_timing& timing() const { return clock_.timing; }
  const supply_load& load() const { return load_; }
  const breath_engines& engines() const { return engines_; }
  int breathing_cells(int engine) const { return sums_[engine + 1].drawing; }
  bool is_breathing() const { return has_engine_cells() && some_engine_shows(); }
  bool follows_pwm_byte(int cell) const { return cells_[cell].pwm_mask != 0; }

  std::optional<scan_slot> slot_from(picoseconds time) const;
  const cell_drive& drive(int cell) const { return cells_[cell]; }
  double average_ma(int cell, picoseconds time) const;
  double average_ma_with(int cell, int duty) const;
  supply_level highest_supply(picoseconds from, picoseconds to) const;
  // The highest that a slot of `load` begins with from now until `time`.
  double coming_peak_ma(const supply_load& load, picoseconds time) const;
  // How far the charge of LEDs that average `leds_ma` may be from that average, from now on.
  double pulse_error(double leds_ma) const;

  double mean_ma(int cell) const;
  supply_current supply() const;
  double max_power_mw() const;
  std::optional<picoseconds> first_light() const;

 private:
  struct extremes {
    double average_ma = 0;
    double power_mw = 0;
    void include(const supply_level& level);
  };

  // What the slot in progress sampled. Its charge is booked whole when it begins.
  struct booked_slot {
    picoseconds start{0};
    picoseconds on{0};
    picoseconds stagger{0};
    int row = -1;
    double weight_ma = 0;
    std::array<std::uint16_t, max_columns> duty_and_weight{};
  };

  struct burst {
    picoseconds first_slot_start;  // of the first slot that had not begun at its first byte
    int first_row;
    bool rows_are_unchanged = true;
  };

  bool is_visible() const { return mean_ma_per_unit_ > 0; }
  bool has_engine_cells() const { return engine_cells_ > 0; }
  bool some_engine_shows() const;
  bool any_cell_draws() const;
  void begin_slots(picoseconds time);
  int pass_slots(picoseconds time);  // the same, but keeps no sample; returns the last one's row
  void begin_change();
  void update_scale();
  double charge_still_to_flow(int cell) const;
  double breath_exposure(int engine) const;
  int duty_at(const cell_drive& drive, picoseconds time) const;
  drive_sums held_sums() const;
  supply_level steady_level(std::int64_t current, std::int64_t heat) const;
  void update_load();
  int overlapping_weight(int row) const;
  int longest_short_duty() const;
  void recount_row(const cell_drive& drive, int duty_before, burst& run);

  double peak_ma() const;
  void book_peak();
  extremes highest_so_far() const;

  const int columns_;
  const int scale_steps_;
  const double vcc_volts_;
  const double full_scale_ma_;

  picoseconds now_{0};
  scan_clock clock_;
  picoseconds next_slot_ = never;
  std::int64_t slots_begun_ = 0;
  int next_row_ = 0;  // slots_begun_ % rows, kept to spare a division
  booked_slot slot_;

  double weight_ma_ = 0;         // the current of one unit of weight while it conducts
  double mean_ma_per_unit_ = 0;  // the average current of one unit of weight at duty 1
  double quiescent_ma_ = 0;
  std::vector<cell_drive> cells_;
  std::array<drive_sums, max_engines + 1> sums_{};  // by cell_drive::engine
  int engine_cells_ = 0;                            // that draw
  breath_engines engines_;
  supply_load load_;  // as of the last change that was taken

  // Breathing and the quiescent current are booked up to `booked_until_`.
  picoseconds booked_until_{0};
  charge_ledger ledger_;
  double quiescent_charge_ = 0;
  extremes highest_;
  double booked_peak_ma_ = 0;
  row_currents begun_ma_{};  // the highest that each row's slots began with since then
  std::optional<picoseconds> first_light_;

  bool supply_changed_ = false;
  bool leds_changed_ = false;
};

}  // namespace is31sim::model
