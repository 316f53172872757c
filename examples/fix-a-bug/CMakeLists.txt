# The driver unlocks the page register once, as one might expect of a lock, and stays dark.
is31sim_add_program(with_bug SOURCES main.c leds.c)
add_test(NAME examples.with_bug COMMAND with_bug --chip 3733@0x50)
set_tests_properties(examples.with_bug PROPERTIES
                     PASS_REGULAR_EXPRESSION "leds.c:[0-9]+: error: page-locked")

is31sim_add_program(fixed SOURCES main.c leds.c)
target_compile_definitions(fixed PRIVATE FIXED)
add_test(NAME examples.fixed
         COMMAND fixed --chip 3733@0x50 --strict --expect "u1 SW10.CS10 on")
