// Where traffic came from: a scenario line, or the user's call stack.
#pragma once

#include <vector>

#include "testbench/engine/rules/finding.h"
#include "testbench/support/text/errors.h"

namespace is31sim {

class site_finder {
 public:
  virtual ~site_finder() = default;

  // Equal places give equal sites, so nothing grows with the length of a run. The top byte of a
  // site is not the finder's to use.
  virtual rules::site current() = 0;
  virtual std::vector<text::source_location> resolve(rules::site site) const = 0;
};

}  // namespace is31sim
