is31sim_library(demos COLD USES is31sim::session is31sim::driver)

add_executable(is31sim-demo EXCLUDE_FROM_ALL alone/main.cpp)
set_target_properties(is31sim-demo PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(is31sim-demo PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(is31sim-demo PRIVATE is31sim::demos)
is31sim_warnings(is31sim-demo)
is31sim_cold(is31sim-demo)
is31sim_use_precompiled(is31sim-demo ${IS31SIM_COLD_HEADERS})
