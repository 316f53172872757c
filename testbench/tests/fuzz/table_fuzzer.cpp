// The reader of decoded I2C, with a seed for each of its formats.
#include "testbench/tests/fuzz/capture_check.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  is31sim::fuzz::check_capture({data, data + size});
  return 0;
}
