// A first pass over a table, for what no single row shows: notation, address width and clock.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "testbench/formats/capture/table_rows.h"

namespace is31sim::capture {

struct table_survey {
  table_source source;  // with its analyser
  std::set<int> buses;
  bool shows_characters = false;
  bool addresses_have_8_bits = false;
  picoseconds first_time{0};
  picoseconds clock{0};  // the shortest that the rows suggest, for placing what they leave out
  std::optional<picoseconds> resolution;  // of the times, if they are the wire's
  std::vector<std::string> assumptions;

  std::uint8_t value_of(const byte_cell& byte) const;
  int address_of(const byte_cell& byte) const;
};

// Reads every row, and so finds every fault in the file.
table_survey survey_table(const capture_file& file, table_source source);

}  // namespace is31sim::capture
