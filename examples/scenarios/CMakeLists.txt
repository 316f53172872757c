cmake_minimum_required(VERSION 3.21)
project(scenarios_example CXX)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
enable_testing()

file(GLOB scenarios CONFIGURE_DEPENDS *.i2c)
is31sim_add_scenarios(SCENARIOS ${scenarios} PREFIX example.scenarios. OPTIONS --strict --corner all)
