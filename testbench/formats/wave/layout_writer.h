#pragma once

#include <string>
#include <vector>

#include "testbench/formats/wave/layout.h"
#include "testbench/formats/wave/settings.h"
#include "testbench/formats/wave/signals.h"

namespace is31sim::wave {

struct layout_view {
  time_window times;
  picoseconds cursor{0};  // the values beside the names are those of this time
};

// The text of a .gtkw that opens on `view`. GTKWave has room for the first 26 markers.
std::string make_layout(const std::string& vcd_path, const std::vector<signal_info>& signals,
                        const layout_view& view, const std::vector<marker>& markers);

}  // namespace is31sim::wave
