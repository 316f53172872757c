cmake_minimum_required(VERSION 3.21)
project(keyboard LANGUAGES CXX)

set(IS31SIM_GIT "" CACHE STRING "A git URL to fetch is31sim from, in place of an installed one")
if(IS31SIM_GIT)
  include(FetchContent)
  FetchContent_Declare(is31sim GIT_REPOSITORY ${IS31SIM_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(is31sim)
elseif(NOT TARGET is31sim::driver)
  find_package(is31sim REQUIRED)
endif()
find_package(GTest REQUIRED)
enable_testing()

set(board ${CMAKE_CURRENT_SOURCE_DIR}/keyboard.toml)

add_library(key_lights STATIC firmware/key_lights.cpp)
target_include_directories(key_lights PUBLIC firmware)
target_link_libraries(key_lights PUBLIC is31sim::driver)
# With debug information, findings name the firmware's own lines.
target_compile_options(key_lights PUBLIC -g1)

add_executable(key_lights_test tests/key_lights_test.cpp)
target_link_libraries(key_lights_test PRIVATE key_lights is31sim::gtest)
target_compile_definitions(key_lights_test PRIVATE KEYBOARD_FILE="${board}")
add_test(NAME keyboard.key_lights COMMAND key_lights_test)

is31sim_add_program(keyboard SOURCES firmware/main.cpp)
target_link_libraries(keyboard PRIVATE key_lights)
add_test(NAME keyboard.start_up
         COMMAND keyboard --board ${board} --strict --html start_up.html
                 --golden ${CMAKE_CURRENT_SOURCE_DIR}/tests/start_up.golden)
