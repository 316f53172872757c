#include "testbench/formats/capture/level_reader.h"

#include <fmt/format.h>

namespace is31sim::capture {

text::input_error too_many_channels(const text::source_location& where) {
  return {where,
          fmt::format("there are more channels than the limit of {}; export only SCL and SDA",
                      max_channels)};
}

}  // namespace is31sim::capture
