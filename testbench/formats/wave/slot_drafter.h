// One chip's pins and currents as signals, and their changes during a slot as text.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "testbench/formats/wave/vcd_file.h"

namespace is31sim::wave {

// Currents are summed as whole nanoamps, so a sum never drifts.
using nanoamps = std::int64_t;

inline nanoamps to_nanoamps(double milliamps) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround() is a call
  return static_cast<nanoamps>(milliamps * 1e6 + 0.5);
}

// As a real signal holds milliamps.
constexpr std::int64_t to_real_milliamps(nanoamps current) {
  constexpr nanoamps unit = 1'000'000 / real_scale;
  return (current + unit / 2) / unit;
}

struct slot_draft {
  model::scan_slot sample;
  timed_text edges;
  std::array<nanoamps, timed_text::most_steps + 1> led_current{};  // after so many edges
  std::int64_t charge = 0;
};

// The values that the file holds for these signals are the drafter's, and not those last written.
// Each call goes on from where the one before has left them.
class slot_drafter {
 public:
  slot_drafter(vcd_file& vcd, const model::chip_core& chip, const std::string& scope,
               const settings& wanted);

  bool shows_anything() const;
  signal_id supply_signal() const { return supply_signal_; }
  nanoamps quiescent() const { return quiescent_; }

  // Fills in the rest of `slot` from its sample. The first edge also ends a slot in progress.
  void draft(slot_draft& slot);
  // One edge that changes the quiescent current, and may cut the slot short.
  timed_text draft_event(nanoamps quiescent, bool blanks);

  // These move the values with no text: to between two slots, or past some edges of one, not all.
  void rest();
  void seek(const model::scan_slot& sample, std::size_t edges);
  // Once, before the window: till then the file has every pin as off.
  void update_pins();

 private:
  using column_set = model::column_set;

  // A pulse is the time of its end within the slot, times this, plus its column.
  static constexpr int pulse_key_step = model::max_columns;
  static constexpr std::uint64_t no_pulse = UINT64_MAX;

  struct pin_lines {
    bit_line on, off;
  };

  // The pin that a cell's pulse drives.
  struct cell_pin {
    pin_lines lines;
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

  // Where a walk through a slot has got to. It is kept in a local, since the compiler must assume
  // that a store through `out` may change any member.
  struct walk {
    char* out = nullptr;
    bool is_in_slot = false;
    bool row_is_on = false;
    int row = 0;
    const cell_pin* pins = nullptr;  // by column
    column_set driven = 0;
    column_set waiting = 0;                   // staggered, and not yet begun
    const std::uint64_t* next_end = nullptr;  // in pulses_
    nanoamps led_current = 0;
  };

  walk go_on();
  std::int64_t begin_slot(walk& at, const model::scan_slot& sample);  // returns its charge
  picoseconds take_pulse_edge(walk& at);  // returns its time within the slot
  void end_slot(walk& at);
  void begin_pulse(walk& at, int column);
  void end_pulse(walk& at, int column);
  void show_row(walk& at, bool on);
  void show_currents(walk& at);
  char* show_taps(char* out, int row, column_set driven);

  vcd_file& vcd_;
  const model::part_info& part_;

  int columns_;
  std::vector<signal_id> pin_signals_;  // empty unless the pins are shown
  std::vector<pin_lines> row_lines_;    // by pin
  std::vector<cell_pin> cell_pins_;
  // What a row's and a cell's pins show while they conduct, and otherwise.
  std::int64_t row_on_, row_off_, cell_on_, cell_off_;
  signal_id supply_signal_ = no_signal;
  std::vector<current_tap> taps_;

  // The slot in progress.
  walk left_at_;
  picoseconds stagger_{0};
  std::array<std::uint64_t, model::max_columns + 1> pulses_{};  // first to end first, then no_pulse
  std::array<nanoamps, model::max_columns> column_current_{};

  nanoamps quiescent_ = 0;
};

}  // namespace is31sim::wave
