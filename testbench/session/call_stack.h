// The user's own lines in the running program.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "testbench/engine/simulation/site_finder.h"

namespace is31sim::session {

// Addresses inside the calling instructions, from the innermost.
using call_stack = std::vector<std::uintptr_t>;

call_stack current_stack();

// Through binutils' addr2line, with inlined calls. Leaves out the frames of is31sim, of its driver
// and of standard libraries. Empty without addr2line, or without debug information.
std::vector<text::source_location> users_lines(const call_stack& stack);

// The same for any process's stack.
struct code_address {
  std::string module;  // the executable or library; empty if it is in none
  std::uintptr_t offset = 0;
  const char* reader = "addr2line";  // the same for all of a module
};
std::vector<text::source_location> users_lines(const std::vector<code_address>& stack);

// As short as it can be while an editor started here still finds it.
std::string shortened_path(std::string file);

// "leds.c:12, called from main.c:40", or else the functions' names; empty if nothing is known.
std::string describe_stack(const call_stack& stack);

class call_site_finder : public site_finder {
 public:
  rules::site current() override;
  std::vector<text::source_location> resolve(rules::site site) const override;

 private:
  std::map<call_stack, rules::site> sites_;
  std::vector<const call_stack*> stacks_;  // by site - 1
};

// The running executable's own path.
std::string own_path();

}  // namespace is31sim::session
