add_subdirectory(demos)
add_subdirectory(replay)
add_subdirectory(clients)
add_subdirectory(size)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(is31sim ${sources})
add_executable(is31sim::is31sim ALIAS is31sim)
set_target_properties(is31sim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
target_include_directories(is31sim PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(is31sim PRIVATE is31sim::demos is31sim::session is31sim::sketch is31sim::replay is31sim::linux
                      is31sim::clients is31sim::qmk_check is31sim::sizing)
set_source_files_properties(main.cpp PROPERTIES
                            COMPILE_DEFINITIONS IS31SIM_VERSION="${PROJECT_VERSION}")
is31sim_warnings(is31sim)
is31sim_one_unit(is31sim)
