// The reader of levels in a CSV file, as Saleae and sigrok write it.
#include "testbench/tests/fuzz/capture_check.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  is31sim::fuzz::check_capture({data, data + size});
  return 0;
}
