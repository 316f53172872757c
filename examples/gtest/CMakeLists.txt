cmake_minimum_required(VERSION 3.21)
project(backlight CXX)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
enable_testing()

add_executable(backlight_test backlight_test.cpp)
target_link_libraries(backlight_test PRIVATE is31sim::gtest)
# With -g, findings name the driver's lines.
target_compile_options(backlight_test PRIVATE -g1 -O0)
add_test(NAME examples.gtest COMMAND backlight_test)
