is31sim_library(session COLD USES is31sim::scenario is31sim::golden is31sim::wave
                is31sim::text is31sim::driver fmt::fmt)
target_link_libraries(is31sim_session PRIVATE $<BUILD_INTERFACE:CLI11::CLI11>)
# Optimising CLI11 triples its compile time, and it runs once.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0
                            SKIP_PRECOMPILE_HEADERS ON)
# call_stack.cpp leaves the sources under this folder out of findings.
target_compile_definitions(is31sim_session PRIVATE IS31SIM_BUILT_FROM="${PROJECT_SOURCE_DIR}")
