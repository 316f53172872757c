# simavr is GPL-3, and so is this program once linked. It uses none of our libraries.
find_path(IS31SIM_SIMAVR_HEADERS sim_avr.h PATH_SUFFIXES simavr)
find_library(IS31SIM_SIMAVR simavr)
if(NOT IS31SIM_SIMAVR_HEADERS OR NOT IS31SIM_SIMAVR)
  message(STATUS "No simavr, so is31sim-avr is not built")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(is31sim-avr ${sources})
set_target_properties(is31sim-avr PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/is31sim)
target_include_directories(is31sim-avr PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(is31sim-avr SYSTEM PRIVATE ${IS31SIM_SIMAVR_HEADERS})
target_link_libraries(is31sim-avr PRIVATE ${IS31SIM_SIMAVR})
is31sim_warnings(is31sim-avr)
is31sim_one_unit(is31sim-avr)
