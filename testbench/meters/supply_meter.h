// The whole board's supply current.
#pragma once

#include "models/core/chip_core.h"

namespace is31sim::meters {

class supply_meter : public model::chip_observer {
 public:
  explicit supply_meter(model::chip_list chips);

  // Every chip must have been advanced to `now`.
  supply_current total(picoseconds now) const;
};

}  // namespace is31sim::meters
