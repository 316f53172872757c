// The environment variables through which `is31sim sketch` speaks to the program that it built.
#pragma once

namespace is31sim::arduino {

// A path a line: the sketch as the user named it, then all that it was compiled from.
inline constexpr const char* sketch_files_variable = "IS31SIM_SKETCH_FILES";
inline constexpr const char* sketch_remark_variable = "IS31SIM_SKETCH_REMARK";

}  // namespace is31sim::arduino
