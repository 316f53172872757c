// The line reader, and each of its lines as every kind of quantity.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "testbench/support/text/line_reader.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"
#include "testbench/support/text/utf8.h"

namespace {

using namespace is31sim::text;

void require(bool holds) {
  if (!holds) {
    std::abort();
  }
}

// A refusal is a right answer, if it is safe to print.
template <typename Work>
void attempt(Work work) {
  try {
    work();
  } catch (const input_error& error) {
    require(printable(error.what()) == error.what());
  }
}

void read_every_way(std::string_view word) {
  for (const auto parse :
       {parse_hertz, parse_ohms, parse_volts, parse_milliamps, parse_farads, parse_celsius}) {
    attempt([&] { require(std::isfinite(parse(word))); });
  }
  attempt([&] { require(parse_address(word) < 0x80); });
  attempt([&] { parse_integer(word, INT64_MIN, INT64_MAX, "a number"); });
  attempt([&] {
    const is31sim::picoseconds time = parse_duration(word);
    require(parse_duration(format_exact_duration(time)) == time);
  });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  attempt([&] {
    line_reader lines("fuzz", {data, data + size});
    for (std::string_view line; lines.next(line);) {
      require(is_utf8(line) && line.find_first_of("\r\n") == std::string_view::npos);
      read_every_way(line);
    }
  });
  return 0;
}
