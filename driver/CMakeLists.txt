# The driver is headers only and needs nothing else, so this folder also builds by itself:
# add_subdirectory(), or FetchContent with SOURCE_SUBDIR driver.
cmake_minimum_required(VERSION 3.14)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(is31sim_driver LANGUAGES NONE)
endif()

add_library(is31sim_driver INTERFACE)
add_library(is31sim::driver ALIAS is31sim_driver)
set_target_properties(is31sim_driver PROPERTIES EXPORT_NAME driver)
target_include_directories(is31sim_driver INTERFACE
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(is31sim_driver INTERFACE cxx_std_11)
set_property(GLOBAL APPEND PROPERTY IS31SIM_LIBRARIES is31sim_driver)

# The C interface is one C++ file, which is compiled with the firmware and its flags.
add_library(is31sim_driver_c INTERFACE)
add_library(is31sim::driver_c ALIAS is31sim_driver_c)
set_target_properties(is31sim_driver_c PROPERTIES EXPORT_NAME driver_c)
target_link_libraries(is31sim_driver_c INTERFACE is31sim_driver)
target_sources(is31sim_driver_c INTERFACE
               $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/c/is31_driver.cpp>
               $<INSTALL_INTERFACE:share/is31sim/arduino/is31sim_driver/c/is31_driver.cpp>)
if(is31sim_IS_TOP_LEVEL)
  install(TARGETS is31sim_driver_c EXPORT is31sim-driver-targets)
endif()
