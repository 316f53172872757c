// The .sr sessions of sigrok and PulseView.
#pragma once

#include <cstdint>

#include "testbench/formats/capture/level_reader.h"

namespace is31sim::capture {

inline constexpr std::uint64_t max_unpacked_bytes = std::uint64_t{4} << 30;

std::unique_ptr<level_reader> open_sigrok(const capture_file& file,
                                          std::optional<double> sample_hz);

}  // namespace is31sim::capture
