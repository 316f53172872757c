// Bus load and the timing of updates.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/transaction.h"
#include "testbench/engine/meters/pass_tracker.h"

namespace is31sim::meters {

struct bus_figures {
  std::int64_t transactions = 0;
  std::int64_t bytes = 0;  // addresses included
  std::int64_t nacks = 0;
  std::int64_t other_transactions = 0;  // to addresses with no chip of ours
  std::int64_t unapplied_bytes = 0;     // paged bytes before a late capture's first page select
  picoseconds busy{0};
  std::optional<picoseconds> fastest_clock_period;
};

// Of all buses together.
struct traffic_figures : bus_figures {
  std::optional<picoseconds> first_light;
  std::int64_t updates = 0;
  std::optional<picoseconds> longest_update;
  std::int64_t torn_frames = 0;  // scan frames that showed a half-written picture
};

class traffic_meter : public model::chip_observer, public model::bus_observer {
 public:
  traffic_meter(model::chip_list chips, std::size_t bus_count);

  traffic_figures figures() const;  // an update under way counts as it stands
  const bus_figures& figures_of_bus(int bus_index) const { return buses_[bus_index].figures; }

  void on_access(const model::chip_core& chip, const model::register_access& access) override;
  void on_output(const model::chip_core& chip, const model::output_change& change) override;
  void on_begin(int bus_index, picoseconds begin) override;
  void on_transaction(const model::seen_transaction& transaction) override;

 private:
  // How far one chip's scan has come while an update changed its picture.
  struct tear {
    std::int64_t slot = 0;         // slots begun before the latest change
    std::int64_t last_frame = -1;  // the latest one counted as torn
  };

  // Slots begun before the first byte of a change, and before its last.
  struct picture_change {
    int chip = 0;
    int rows = 1;
    std::int64_t first_slot = 0;
    std::int64_t last_slot = 0;
  };

  struct bus_state {
    bus_figures figures;
    std::vector<picture_change> changes;  // by the transaction under way
  };

  void count_update(const pass_step& step);
  void count_torn_frames(const picture_change& change);

  model::chip_list chips_;
  std::vector<bus_state> buses_;
  std::vector<tear> tears_;
  pass_tracker passes_;
  traffic_figures figures_;  // those that are not a bus's
  bool pass_is_counted_ = false;
  model::chip_set changed_in_pass_ = 0;
};

}  // namespace is31sim::meters
