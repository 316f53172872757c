// Whether a command can be given the simulated bus.
#pragma once

#include <string>

namespace is31sim::linux_exec {

// Its path, by PATH if need be. Throws text::input_error if it is missing, or if the preloaded
// library would not see its calls.
std::string find_servable(const std::string& command);

}  // namespace is31sim::linux_exec
