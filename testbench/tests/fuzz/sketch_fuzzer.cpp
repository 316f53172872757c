// The outline of a sketch, and the declarations that are made from it.
#include <cstdint>
#include <cstdlib>
#include <string>

#include "testbench/platforms/sketch/outline.h"
#include "testbench/platforms/sketch/prototypes.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace sketch = is31sim::sketch;
  const std::string text = std::string{data, data + size} + '\n';
  sketch::is_program(sketch::outline_of(text));
  // Joining only ever adds to the user's text.
  if (sketch::join_tabs({{"fuzz.ino", text}}).size() < text.size()) {
    std::abort();
  }
  return 0;
}
