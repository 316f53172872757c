# Each folder holds what a user of that release could have written or stored. None is ever edited.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

function(add_release_test release name)
  add_test(NAME compatibility.${release}.${name} COMMAND ${ARGN}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${release})
  set_tests_properties(compatibility.${release}.${name} PROPERTIES LABELS compatibility
                       ENVIRONMENT XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache)
endfunction()

foreach(release 0.1 0.2)
  is31sim_add_scenarios(SCENARIOS ${release}/scenario.i2c GOLDEN_DIR ${release}
                        PREFIX compatibility.${release}.)
  add_release_test(${release} names Python3::Interpreter names_test.py $<TARGET_FILE:is31sim>
                   ${release})
  set_tests_properties(compatibility.${release}.names PROPERTIES
                       WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})

  is31sim_add_program(firmware_${release} SOURCES ${release}/firmware.c)

  add_executable(board_test_${release} ${release}/board_test.cpp)
  target_link_libraries(board_test_${release} PRIVATE is31sim::gtest is31sim::driver)
  add_release_test(${release} board_test board_test_${release})

  add_executable(own_sc_main_${release} ${release}/own_sc_main.cpp)
  add_release_test(${release} own_sc_main own_sc_main_${release})

  foreach(program firmware board_test own_sc_main)
    target_compile_options(${program}_${release} PRIVATE -O0)
  endforeach()
endforeach()

add_release_test(0.1 firmware firmware_0.1 --board board.toml --allow chip-unused@bar --strict
                 --expect "keys SW1.CS1 2.42mA")
target_link_libraries(own_sc_main_0.1 PRIVATE is31sim::models)
set_tests_properties(compatibility.0.1.own_sc_main PROPERTIES
                     PASS_REGULAR_EXPRESSION "CS5 sources for 90500 ns\nSW3.CS5 draws 2.32 mA")

set(keys_lit --expect "keys SW3.CS5 2.32mA")
set(bar_lit --expect "bar OUT36 11.5mA")
target_link_libraries(firmware_0.2 PRIVATE is31sim::driver_c)
add_release_test(0.2 firmware firmware_0.2 --board board.toml ${keys_lit} ${bar_lit}
                 --expect "keys SW1.CS1 3.268mA")
target_link_libraries(own_sc_main_0.2 PRIVATE is31sim::testbench)
add_release_test(0.2 protocol is31sim serve --board board.toml --allow no-ack@0x28
                 -- ${Python3_EXECUTABLE} client.py)
add_release_test(0.2 circuitpython is31sim python circuitpython.py --board board.toml ${keys_lit})
add_release_test(0.2 micropython is31sim python micropython_main.py --board board.toml ${bar_lit})

# Release 0.1 passed this sketch as it is, though on a Pico it panics.
set(feather is31sim sketch feather.ino --platform rp2040 --chip 3235a@0x3c --for 10ms)
add_release_test(0.2 feather ${feather} -D __WIRE0_DEVICE=i2c1 --expect "u1 OUT1 11.5mA")
add_release_test(0.2 feather_is_told_how_to_upgrade ${feather})
set_tests_properties(compatibility.0.2.feather_is_told_how_to_upgrade PROPERTIES
                     PASS_REGULAR_EXPRESSION "add[ \n]+-D[ \n]+__WIRE0_DEVICE=i2c1.*FAILED")
