// A forked child has only a copy of the board, so whatever it sends there is lost.
#pragma once

#include <optional>
#include <string>

namespace is31sim::platforms {

// From now on, a fork makes a child in which is_forked_child() is true.
void watch_for_forks();
bool is_forked_child();

void tell_parent(const std::string& failure);
// Waits a moment for children that have neither ended nor become another program.
std::optional<std::string> failure_of_a_child();

}  // namespace is31sim::platforms
