cmake_minimum_required(VERSION 3.21)
project(qmk_macropad C)

if(NOT TARGET is31sim::c)
  find_package(is31sim REQUIRED)
endif()
enable_testing()

# With no main among the sources, the keyboard starts up and shows full white.
is31sim_add_program(qmk_macropad PLATFORM qmk KEYBOARD macropad SOURCES macropad/macropad.c)

# 42 mA x 64/256 (GCC) x 255/256 (PWM) / 12.75 (scan) is 0.820 mA.
add_test(NAME examples.qmk
         COMMAND qmk_macropad --chip 3733@0x50 --strict
                 --expect "u1 SW3.CS3 0.820mA" --expect "u1 SW3.CS4 off")
