// One chip's pins, settings breath engines and effects.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "testbench/formats/wave/vcd_file.h"

namespace is31sim::wave {

class state_trace {
 public:
  // If not `shown` it adds no signal, and only keeps the time of the next breath step.
  state_trace(vcd_file& vcd, const model::chip_core& chip, const std::string& scope, bool shown);

  // The file is at `time` for both.
  void show_status(picoseconds time);
  void show_breath(picoseconds time);

  picoseconds next_breath_step() const { return next_breath_step_; }

 private:
  struct engine_signals {
    signal_id phase = no_signal;
    signal_id level = no_signal;
  };

  vcd_file& vcd_;
  const model::chip_core& chip_;
  std::vector<signal_id> fields_;  // by row of the table of fields; no_signal if the part lacks it
  std::array<engine_signals, model::max_engines> engines_;
  signal_id frame_ = no_signal;
  signal_id fade_level_ = no_signal;
  signal_id blink_lit_ = no_signal;
  picoseconds next_breath_step_ = model::never;
};

}  // namespace is31sim::wave
