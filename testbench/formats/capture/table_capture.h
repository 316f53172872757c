// A capture that an analyser has already decoded into bytes.
#pragma once

#include "testbench/formats/capture/bus_capture.h"
#include "testbench/formats/capture/table_rows.h"

namespace is31sim::capture {

std::unique_ptr<bus_capture> open_table_capture(capture_file file, table_source source,
                                                const capture_options& options);

}  // namespace is31sim::capture
