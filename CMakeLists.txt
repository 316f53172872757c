cmake_minimum_required(VERSION 3.21)
project(is31sim VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Cycle-level simulator of Lumissil's I2C LED drivers")

option(IS31SIM_TESTS "Build the tests and the examples" OFF)
option(IS31SIM_BENCH "Build the benchmark" OFF)
option(IS31SIM_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(IS31SIM_UNITY "Compile each library as one unit: quicker from nothing, slower after an edit" ON)
option(IS31SIM_WERROR "Turn warnings into errors" OFF)

include(cmake/targets.cmake)
include(cmake/dependencies.cmake)
include(cmake/is31sim-functions.cmake)

if(IS31SIM_TESTS)
  enable_testing()
  include(cmake/tests.cmake)
endif()

add_subdirectory(driver)
add_subdirectory(models)
add_subdirectory(testbench)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
endif()

if(IS31SIM_TESTS)
  is31sim_add_subdirectories(examples)
endif()
