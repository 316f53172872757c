cmake_minimum_required(VERSION 3.21)
project(zephyr_panel C)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
enable_testing()

is31sim_add_program(zephyr_panel PLATFORM zephyr SOURCES main.c driver.c)

# 23.05 mA (3.3 kilohms) x 255/256 (PWM) / 2 (the binding's default scale) is 11.48 mA.
add_test(NAME examples.zephyr
         COMMAND zephyr_panel --chip 3235a@0x3c --strict
                 --expect "u1 OUT8 11.48mA" --expect "u1 OUT9 off")
