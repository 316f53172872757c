// Whether traffic that goes wrong on one part was written for another.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "models/chips/common/chip_setup.h"
#include "testbench/engine/rules/finding_log.h"

namespace is31sim::rules {

struct heard_message {
  bool is_read = false;
  bool acknowledged = false;
  std::vector<std::uint8_t> data;
};

// Plays the traffic on every part whose matcher accepts it. If one makes much better sense of it
// than the chip's own, gives the sentences that say so.
std::optional<wording> meant_for_another_part(const std::vector<heard_message>& traffic,
                                              const model::chip_setup& chip);

}  // namespace is31sim::rules
