// The writers of --vcd and --bus-vcd. catch_up() and finish() throw text::output_error if any write
// has failed; the observers' calls never do.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/transaction.h"
#include "testbench/formats/wave/layout.h"
#include "testbench/formats/wave/settings.h"
#include "testbench/support/os/output_file.h"

namespace is31sim::wave {

// Give it to every chip before time moves. `file` and the chips must outlive finish(); closing and
// committing the file is left to the caller.
class waveform final : public model::chip_observer {
 public:
  waveform(os::output_file& file, const model::chip_list& chips, const settings& wanted,
           const std::vector<int>& bus_numbers);
  ~waveform() override;

  // Attach lines() only if so: that puts a bit-level master on the bus.
  bool wants_lines() const;
  model::line_observer& lines(int bus_index);

  // Shows a finding on the signal board.finding.
  void mark(std::string_view finding, picoseconds time);

  // Edges are written when something changes, so a long quiet wait would be written all at once
  // and could not be interrupted. Call this with the present time about once a simulated second
  // until the window ends. It changes no byte of the file.
  void catch_up(picoseconds time);

  // False if the run ended before the window began; the file then holds the last values only.
  bool finish(picoseconds time);

  std::uint64_t bytes_written() const;

  // After finish(): the text of the .gtkw that goes beside the file. Pass each of the run's
  // findings as a marker, those known only at its end included.
  std::string layout(const std::vector<marker>& markers) const;

  void before_change(const model::chip_core& chip, picoseconds time) override;
  void on_access(const model::chip_core& chip, const model::register_access& access) override;
  void on_event(const model::chip_core& chip, const model::chip_event& event) override;
  bool follows_slots() const override;

 private:
  struct state;
  std::unique_ptr<state> state_;
};

// SCL and SDA alone, which is all that sigrok's reader takes.
class bus_waveform {
 public:
  bus_waveform(os::output_file& file, const time_window& window,
               const std::vector<int>& bus_numbers);
  ~bus_waveform();

  model::line_observer& lines(int bus_index);
  void finish(picoseconds time);

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::wave
