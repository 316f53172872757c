// The GTKWave layout that goes beside a waveform.
#pragma once

#include <is31sim/types.h>

#include <string>

namespace is31sim::wave {

struct marker {
  std::string name;
  picoseconds time{0};
};

// "out/run.vcd" gives "out/run.gtkw". Empty where no layout belongs: for "-", a pipe or a device.
std::string layout_path(const std::string& vcd_path);

// True if the file at `path` was saved again from GTKWave or edited, and so should be left alone.
bool is_users_layout(const std::string& path);

}  // namespace is31sim::wave
