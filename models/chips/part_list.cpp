// The list of parts: one entry for each folder of models/chips/.
#include <algorithm>

#include "models/chips/common/parts.h"

namespace is31sim::model {

// Each is in the parts.cpp of its folder.
std::vector<part_info> is31fl373x_parts();
std::vector<part_info> is31fl323x_parts();
std::vector<part_info> is31fl3731_parts();
std::vector<part_info> is31fl3741_parts();
std::vector<part_info> snled27351_parts();

const std::vector<part_info>& all_parts() {
  // Never destroyed, since a user's program writes its reports as it exits.
  static const auto* const parts = [] {
    auto* all = new std::vector<part_info>;
    for (const auto describe : {is31fl373x_parts, is31fl323x_parts, is31fl3731_parts,
                                is31fl3741_parts, snled27351_parts}) {
      const std::vector<part_info> family = describe();
      all->insert(all->end(), family.begin(), family.end());
    }
    std::sort(all->begin(), all->end(),
              [](const part_info& left, const part_info& right) { return left.id < right.id; });
    return all;
  }();
  return *parts;
}

}  // namespace is31sim::model
