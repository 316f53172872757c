cmake_minimum_required(VERSION 3.21)
project(panel C)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
is31sim_add_program(panel SOURCES main.c leds.c)
