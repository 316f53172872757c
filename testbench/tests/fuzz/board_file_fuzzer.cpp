// A board file. The lines that --record writes for it must load, with the same chips and devices.
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include "testbench/formats/board_file/board_file.h"
#include "testbench/formats/scenario/board_lines.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace is31sim;
  std::optional<board_spec> board;
  try {
    board = scenario::read_board({"fuzz.toml", {data, data + size}});
  } catch (const text::input_error&) {
    return 0;
  }
  const board_spec again = scenario::load({"fuzz.i2c", scenario::format_board(*board)}).board;
  if (again.chips.size() != board->chips.size() || again.devices.size() != board->devices.size() ||
      again.buses().size() != board->buses().size()) {
    std::abort();
  }
  return 0;
}
