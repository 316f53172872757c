// --chip and --timing. What is taken must be written in a form that reads back the same.
#include <cstdint>
#include <cstdlib>
#include <string>

#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/support/text/errors.h"

namespace {

using namespace is31sim;

std::string rewrite_chip(const std::string& option) {
  board_spec board;
  board.add_chip(scenario::parse_chip(option));
  return scenario::format_chip(board.chips[0]);
}

std::string rewrite_timing(const std::string& option) {
  bus_spec bus;
  scenario::set_bus_keys(bus, option);
  return scenario::format_bus_keys(bus);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto rewrite : {rewrite_chip, rewrite_timing}) {
    std::string once;
    try {
      once = rewrite({data, data + size});
    } catch (const text::input_error&) {
      continue;
    }
    if (rewrite(once) != once) {
      std::abort();
    }
  }
  return 0;
}
