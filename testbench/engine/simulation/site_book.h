// Keeps apart the sites of the finders that one run uses: its traffic's, and those of --at.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "testbench/engine/simulation/site_finder.h"

namespace is31sim {

class site_book {
 public:
  site_finder* finder() const { return finder_; }
  site_finder* use(site_finder* finder) { return std::exchange(finder_, finder); }

  rules::site site_from(site_finder* finder) {
    const rules::site own = finder != nullptr ? finder->current() : rules::no_site;
    if (own == rules::no_site) {
      return own;
    }
    auto known = std::find(finders_.begin(), finders_.end(), finder);
    if (known == finders_.end()) {
      known = finders_.insert(known, finder);
    }
    return static_cast<rules::site>(known - finders_.begin()) << own_bits | own;
  }

  std::vector<text::source_location> resolve(rules::site site) const {
    if (site == rules::no_site) {
      return {};
    }
    return finders_.at(site >> own_bits)->resolve(site & ((rules::site{1} << own_bits) - 1));
  }

 private:
  static constexpr unsigned own_bits = 56;

  site_finder* finder_ = nullptr;
  std::vector<site_finder*> finders_;
};

}  // namespace is31sim
