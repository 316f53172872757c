is31sim_library(c USES is31sim::testbench)
# Only a wrapped main may pull this one in.
set_source_files_properties(wrapped_main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
