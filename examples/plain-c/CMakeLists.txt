cmake_minimum_required(VERSION 3.21)
project(plain_c C)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
enable_testing()

is31sim_add_program(plain_c SOURCES firmware.c hal_is31sim.c)

# 42 mA x 128/256 (GCC) x 240/256 (PWM) / 12.75 (scan) is 1.544 mA.
add_test(NAME examples.plain_c
         COMMAND plain_c --chip 3733@0x50 --strict --corner all --expect "u1 SW12.CS16 1.544mA")
