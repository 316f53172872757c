cmake_minimum_required(VERSION 3.21)
project(virtual_platform CXX)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
enable_testing()

add_executable(virtual_platform virtual_platform.cpp)
target_link_libraries(virtual_platform PRIVATE is31sim::testbench)
target_compile_options(virtual_platform PRIVATE -g)  # so that findings name your lines

# The sensor reads 181, and PWM 181 draws 2.32 mA.
add_test(NAME examples.systemc COMMAND virtual_platform --strict --expect "leds SW3.CS5 2.32mA")

add_test(NAME examples.systemc.bug COMMAND virtual_platform --bug)
set_tests_properties(examples.systemc.bug PROPERTIES PASS_REGULAR_EXPRESSION
                     "virtual_platform.cpp:[0-9]+: error: page-locked.*FAILED")
