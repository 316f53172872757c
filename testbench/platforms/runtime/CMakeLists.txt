is31sim_library(c COLD USES is31sim::testbench)
target_link_libraries(is31sim_c PRIVATE -l${CMAKE_DL_LIBS})
# Only a wrapped main may pull the first in. The is31sim program uses the others, and must not get
# what takes over a user's program with it.
set_source_files_properties(wrapped_main.cpp gpio.cpp ways_out.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
