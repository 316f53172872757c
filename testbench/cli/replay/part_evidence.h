// Asks each family of parts what it makes of the traffic to one address.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "models/chips/common/parts.h"
#include "models/chips/common/traffic_matcher.h"

namespace is31sim::replay {

class part_evidence {
 public:
  part_evidence();

  void on_address(bool is_read, bool acknowledged);
  void on_write(std::uint8_t byte);  // only one that was acknowledged

  // The likeliest first. Empty unless the traffic makes no sense for any other device.
  std::vector<const model::part_info*> parts_at(int address) const;

 private:
  struct family_matcher {
    const model::chip_family* family;
    std::unique_ptr<model::traffic_matcher> matcher;
  };

  const model::traffic_matcher* matcher_for(const model::part_info& part) const;

  std::vector<family_matcher> matchers_;
  std::int64_t bytes_in_message_ = 0;
  std::uint8_t pointer_ = 0;
};

}  // namespace is31sim::replay
