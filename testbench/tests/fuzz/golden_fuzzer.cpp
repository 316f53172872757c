// The reader of goldens, and the words for every state that it accepts.
#include <cstdint>

#include "testbench/formats/golden/reader.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace golden = is31sim::report::golden;
  try {
    golden::reader reader{is31sim::text::line_reader{"fuzz.golden", {data, data + size}}};
    const golden::snapshot power_on = reader.state();
    while (reader.next()) {
      golden::first_difference(power_on, reader.state());
    }
  } catch (const is31sim::text::input_error&) {
    // Refusing the input is a right answer.
  }
  return 0;
}
