// One chip of the reference model. It keeps a PWM counter and compares every column with it on
// every tick, as the silicon would. Its board moves time.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "testbench/tests/reference/registers.h"

namespace is31sim::reference {

class board;

struct chip_description {
  part id = part::is31fl3733;
  chip_config config;
  timing_corner corner = timing_corner::typical;
  current_corner current = current_corner::typical;
  int address = 0;  // only a part that can tell its own needs it
};

class chip {
 public:
  chip(board& owner, const chip_description& description);

  // Inputs, at the board's present. The first two return whether the chip acknowledged.
  bool start(bool is_read);
  bool write(std::uint8_t byte);
  std::uint8_t read();
  void stop();
  void set_sdb(bool level);
  void set_iicrst(bool level);
  void set_fault(int led, led_fault fault) { faults_.at(led) = fault; }
  void power_cycle();

  // Pins, rows and columns count from 0; a mask has a bit for each that conducts.
  int row() const { return conducting_row_; }  // -1 between slots
  picoseconds slot_start() const { return slot_start_; }
  std::uint64_t columns() const { return columns_; }
  double column_ma(int column) const { return milliamps_[column]; }  // while it conducts
  std::uint64_t sw_pins() const;
  std::uint64_t cs_pins() const;
  bool intb() const { return registers_->intb(); }
  double quiescent_ma() const;
  double supply_ma() const;

  // In milliamp seconds, of the pulses that have ended.
  double led_charge(int led) const { return charge_[led]; }

 private:
  friend class board;

  bool is_running() const { return sdb_ && registers_->is_enabled(); }
  bool resets_at_pointer(std::optional<std::uint8_t> written);
  void wake();
  slot_timing own_timing() const;

  // For the board. `clock` is the chip itself, its master, or null if it must not scan.
  void follow(const chip* clock);
  void begin_slot(int row, const slot_timing& timing);
  bool slot_is_due() const { return clock_ == this && counter_ > 256; }
  void tick();
  void drive_columns(std::uint64_t columns);
  picoseconds next_delayed_edge() const;
  void take_delayed_edges();

  board& board_;
  chip_description description_;
  std::unique_ptr<registers> registers_;
  std::vector<led_fault> faults_;
  std::vector<double> charge_;

  bool sdb_ = true;
  bool iicrst_ = false;
  bool asleep_ = false;
  bool addressed_ = false;
  bool pointer_is_next_ = false;
  std::uint8_t pointer_ = 0;
  picoseconds deaf_until_{0};

  const chip* clock_ = nullptr;
  picoseconds next_tick_ = not_due;
  picoseconds slot_start_{0};
  slot_timing slot_timing_;
  int counter_ = 0;  // 256 begins the blanking
  int next_row_ = 0;
  int conducting_row_ = -1;
  bool drives_rows_ = true;
  picoseconds row_ends_ = not_due;           // if that is after the counter has
  std::uint64_t compared_ = 0;               // the columns that are above the counter
  std::multimap<picoseconds, int> delayed_;  // when each column's pin will follow that
  std::uint64_t columns_ = 0;
  int column_count_;
  int scanned_rows_ = 0;
  std::array<int, 39> duty_{};
  std::array<double, 39> milliamps_{};
};

}  // namespace is31sim::reference
