cmake_minimum_required(VERSION 3.21)
project(boards_example CXX)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
enable_testing()

is31sim_add_scenarios(SCENARIOS keypad.i2c PREFIX example.boards. OPTIONS --strict)
is31sim_add_scenarios(SCENARIOS ../scenarios/first-light.i2c
                      BOARD minimal.toml PREFIX example.boards.minimal. OPTIONS --strict)
