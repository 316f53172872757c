// Saleae's raw data: a time and the level of every channel, a row a change.
#pragma once

#include "testbench/formats/capture/csv_reader.h"
#include "testbench/formats/capture/level_reader.h"

namespace is31sim::capture {

bool is_raw_csv_header(const csv_header& header);
std::unique_ptr<level_reader> open_raw_csv(const capture_file& file);

}  // namespace is31sim::capture
