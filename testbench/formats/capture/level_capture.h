// A capture of the lines themselves, with their real edges.
#pragma once

#include "testbench/formats/capture/bus_capture.h"
#include "testbench/formats/capture/level_reader.h"

namespace is31sim::capture {

std::unique_ptr<bus_capture> open_level_capture(capture_file file, const level_opener& opener,
                                                const capture_options& options);

}  // namespace is31sim::capture
