// Walks one chip's scan edge by edge, and shows its pins and currents.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "testbench/formats/wave/vcd_file.h"

namespace is31sim::wave {

// Currents are summed as whole nanoamps, so a sum never drifts.
using nanoamps = std::int64_t;

// As a real signal holds milliamps.
constexpr std::int64_t to_real_milliamps(nanoamps current) {
  constexpr nanoamps unit = 1'000'000 / real_scale;
  return (current + unit / 2) / unit;
}

// The slot that drew the most charge, which is where a viewer should open.
struct brightest_slot {
  picoseconds start{0};
  std::int64_t charge = 0;
};

class scan_cursor {
 public:
  scan_cursor(vcd_file& vcd, const model::chip_core& chip, const std::string& scope,
              const settings& wanted);

  bool shows_anything() const;
  signal_id supply_signal() const { return supply_signal_; }
  nanoamps supply() const { return quiescent_ + led_current_; }
  const brightest_slot& brightest() const { return brightest_; }

  picoseconds next_edge() const { return std::min(slot_edge_, next_slot_); }
  // Takes the next edge, and any more before `limit`. The chip has not changed since the first.
  void take_edges(picoseconds limit);

  void skip_to(picoseconds time);  // past every slot that is over by then
  void on_event(const model::chip_event& event);

  // While the chip does not change, the scan repeats itself after `from`. The period is 0 if it
  // does not scan.
  struct rhythm {
    picoseconds from;
    picoseconds period;
  };
  rhythm find_rhythm() const;
  void shift(picoseconds whole_frames);

 private:
  using column_set = model::column_set;

  // A pulse is the time of its end within the slot, times this, plus its column.
  static constexpr int pulse_key_step = model::max_columns;

  // The pin that a cell's pulse drives.
  struct cell_pin {
    signal_id signal = no_signal;
    column_set mates = 0;  // the columns of the row that are on the same pin
  };

  // The current through some cells, as a signal.
  struct current_tap {
    signal_id signal;
    std::array<column_set, model::max_rows> columns{};  // by row
  };

  void add_pins(const std::string& scope);
  void add_pin_currents(const std::string& scope);
  void add_probe(const std::string& scope, int led);

  void find_next_slot(picoseconds from);
  void begin_slot();
  std::int64_t begin_pulses(const model::scan_slot& slot);  // returns their charge
  void show_row(std::int64_t level);
  void begin_pulse(int column);
  void take_slot_edge();
  void end_slot();
  void end_pulse(int column);
  void plan_next_edge();
  void show_currents();

  vcd_file& vcd_;
  const model::chip_core& chip_;
  const model::part_info& part_;

  int columns_;
  std::vector<signal_id> pin_signals_;  // empty unless the pins are shown
  std::vector<cell_pin> cell_pins_;
  // What a row's and a cell's pins show while they conduct, and otherwise.
  std::int64_t row_on_, row_off_, cell_on_, cell_off_;
  signal_id supply_signal_ = no_signal;
  std::vector<current_tap> taps_;

  picoseconds next_slot_ = model::never;

  // The slot in progress.
  picoseconds start_{0};
  picoseconds row_time_{0};
  picoseconds stagger_{0};
  int row_ = 0;
  int row_start_ = 0;                                       // its first cell
  picoseconds slot_edge_ = model::never;                    // its next edge
  std::array<std::uint64_t, model::max_columns> pulses_{};  // first to end first
  int pulse_count_ = 0;
  int pulses_ended_ = 0;
  column_set driven_ = 0;
  column_set waiting_ = 0;  // staggered, and not yet begun
  std::array<nanoamps, model::max_columns> column_current_{};
  nanoamps led_current_ = 0;

  nanoamps quiescent_ = 0;
  picoseconds window_begins_;
  brightest_slot brightest_;
};

}  // namespace is31sim::wave
