// All of a chip that is not its scan: the registers, and the timers behind them.
#pragma once

#include <is31sim/types.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "testbench/tests/reference/datasheet.h"

namespace is31sim::reference {

inline constexpr picoseconds not_due = picoseconds::max();

struct cell_drive {
  int duty = 0;      // of 256
  double scale = 0;  // of full-scale current
};

class registers {
 public:
  virtual ~registers() = default;

  virtual void write(std::uint8_t address, std::uint8_t value) = 0;
  virtual std::uint8_t read(std::uint8_t address) = 0;
  // `written` is empty for a read.
  virtual bool resets(std::uint8_t /*address*/, std::optional<std::uint8_t> /*written*/) const {
    return false;
  }
  virtual void reset(bool keep_page) = 0;

  virtual bool is_enabled() const = 0;
  virtual cell_drive drive(int row, int column) const = 0;

  // The rest is for the parts that have such things.
  virtual int frequency_code() const { return 0; }
  virtual int rows_left_out() const { return 0; }
  virtual bool drives_rows() const { return true; }
  virtual bool wants_sleep() const { return false; }
  virtual void wake() {}
  virtual bool is_master() const { return false; }
  virtual bool is_slave() const { return false; }
  virtual bool intb() const { return true; }

  // Called after every input. `timing` is null while the chip does not scan.
  virtual void follow_scan(picoseconds /*now*/, const slot_timing* /*timing*/) {}
  virtual picoseconds next_timer() const { return not_due; }
  virtual void run_timers(picoseconds /*now*/, const std::vector<led_fault>& /*faults*/) {}
};

std::unique_ptr<registers> make_matrix_registers(part id);
std::unique_ptr<registers> make_output_registers(part id);
std::unique_ptr<registers> make_frame_registers();
std::unique_ptr<registers> make_scaled_registers(part id, int address);
std::unique_ptr<registers> make_tuned_registers();

}  // namespace is31sim::reference
