cmake_minimum_required(VERSION 3.21)
project(arduino_example CXX)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
enable_testing()

# 42 mA x 128/256 (GCC) x 192/256 (PWM) / 12.75 (scan) is 1.235 mA.
add_test(NAME examples.arduino
         COMMAND is31sim::is31sim sketch bar_graph --board board.toml --strict
                 --expect "u1 SW1.CS12 1.235mA" --expect "u1 SW1.CS13 off"
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(examples.arduino PROPERTIES
                     ENVIRONMENT XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache)
