# Each folder holds what a user of that release could have written or stored. None is ever edited.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

foreach(release 0.1)
  set(prefix compatibility.${release}.)
  is31sim_add_scenarios(SCENARIOS ${release}/scenario.i2c GOLDEN_DIR ${release} PREFIX ${prefix})

  add_test(NAME ${prefix}names
           COMMAND Python3::Interpreter names_test.py $<TARGET_FILE:is31sim> ${release}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})

  is31sim_add_program(firmware_${release} SOURCES ${release}/firmware.c)
  add_test(NAME ${prefix}firmware
           COMMAND firmware_${release} --board ${release}/board.toml --allow chip-unused@bar --strict
                   --expect "keys SW1.CS1 2.42mA"
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})

  add_executable(board_test_${release} ${release}/board_test.cpp)
  target_link_libraries(board_test_${release} PRIVATE is31sim::gtest is31sim::driver)
  target_compile_options(board_test_${release} PRIVATE -O0)
  add_test(NAME ${prefix}board_test COMMAND board_test_${release})
endforeach()

add_executable(own_sc_main_0.1 0.1/own_sc_main.cpp)
target_link_libraries(own_sc_main_0.1 PRIVATE is31sim::models)
add_test(NAME compatibility.0.1.own_sc_main COMMAND own_sc_main_0.1)
set_tests_properties(compatibility.0.1.own_sc_main PROPERTIES
                     PASS_REGULAR_EXPRESSION "CS5 sources for 90500 ns\nSW3.CS5 draws 2.32 mA")
