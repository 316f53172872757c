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
