// Pieces of the JSON that the page's script reads. page/run.js is the other side.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report::html {

using byte_list = std::vector<std::uint8_t>;

std::string json_array(const std::vector<std::string>& elements);
std::string json_bytes(const byte_list& bytes);  // a string of base64
std::string json_seconds(picoseconds time);

// The members "parts", "chips" and "pixels": all that is fixed for a run.
std::string board_members(const board_spec& board);

}  // namespace is31sim::report::html
