// The place in the user's program that a request came from.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "testbench/engine/simulation/site_finder.h"
#include "testbench/platforms/linux/connection.h"

namespace is31sim::linux_exec {

// Asks the program, which waits for its reply meanwhile, and only if a finding may need it.
class remote_sites final : public site_finder {
 public:
  void serve(const connection* caller) { caller_ = caller; }

  rules::site current() override;
  // Its source lines where it has any, else its command line.
  std::vector<text::source_location> resolve(rules::site site) const override;

 private:
  const connection* caller_ = nullptr;
  std::map<std::string, rules::site> sites_;
  std::vector<const std::string*> places_;  // by site - 1
};

}  // namespace is31sim::linux_exec
