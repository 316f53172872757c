// The reader of sigrok sessions. Checksums would stop nearly every mutation of a real archive, so
// the input is the metadata, a zero byte and the samples, which are packed here in two chunks.
#include <algorithm>

#include "testbench/tests/capture/stored_zip.h"
#include "testbench/tests/fuzz/capture_check.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input(data, data + size);
  const std::size_t zero = std::min(input.find('\0'), input.size());
  const std::string samples = input.substr(std::min(zero + 1, input.size()));
  const std::size_t half = samples.size() / 2;
  is31sim::fuzz::check_capture(
      is31sim::tests::stored_zip({{"metadata", input.substr(0, zero)},
                                  {"logic-1-2", samples.substr(half)},
                                  {"logic-1-1", samples.substr(0, half)}}));
  return 0;
}
