// Bus load and the timing of updates.
#pragma once

#include <cstdint>
#include <optional>

#include "models/core/chip_core.h"
#include "models/i2c/transaction.h"

namespace is31sim::meters {

struct traffic_figures {
  std::int64_t transactions = 0;
  std::int64_t bytes = 0;  // addresses included
  std::int64_t nacks = 0;
  std::int64_t other_transactions = 0;  // to addresses with no chip of ours
  std::int64_t unapplied_bytes = 0;     // paged bytes before a late capture's first page select
  picoseconds busy{0};
  std::optional<picoseconds> fastest_clock_period;
  std::optional<picoseconds> first_light;
  std::int64_t updates = 0;
  std::optional<picoseconds> longest_update;
  std::int64_t torn_frames = 0;  // scan frames that showed a half-written picture
};

// An update is a run of transactions that changes an LED, with no idle gap of this length in it.
inline constexpr picoseconds update_gap = std::chrono::milliseconds{1};

class traffic_meter : public model::chip_observer, public model::bus_observer {
 public:
  explicit traffic_meter(model::chip_list chips);

  traffic_figures figures() const;  // an update under way counts as it stands
};

}  // namespace is31sim::meters
