#include "models/chips/common/scan.h"

namespace is31sim::model {

scan_clock scan_clock::from(picoseconds time) const {
  if (time <= origin) {
    return *this;
  }
  const std::int64_t slots = (time - origin - picoseconds{1}) / timing.slot() + 1;
  return {origin + slots * timing.slot(), static_cast<int>((first_row + slots) % timing.rows),
          timing};
}

}  // namespace is31sim::model
