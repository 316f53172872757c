// A CSV file with the level of every channel in each row, as Saleae and sigrok export it.
#pragma once

#include "testbench/formats/capture/level_reader.h"
#include "testbench/formats/capture/raw_csv_layout.h"

namespace is31sim::capture {

std::unique_ptr<level_reader> open_raw_csv(const capture_file& file, const raw_csv_layout& layout);

}  // namespace is31sim::capture
