cmake_minimum_required(VERSION 3.21)
project(stm32_fade C)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
enable_testing()

is31sim_add_program(stm32_fade PLATFORM stm32 SOURCES main.c)

# 42 mA x 32/256 (GCC) x 240/256 (PWM) / 12.75 (scan) is 0.386 mA.
add_test(NAME examples.stm32
         COMMAND stm32_fade --chip 3733@0x50 --strict --expect "u1 SW12.CS16 0.386mA")
