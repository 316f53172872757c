add_executable(own_sc_main own_sc_main.cpp)
target_link_libraries(own_sc_main PRIVATE is31sim::models)

add_test(NAME examples.systemc COMMAND own_sc_main)
set_tests_properties(examples.systemc PROPERTIES
                     PASS_REGULAR_EXPRESSION "CS5 sources for 90500 ns\nSW3.CS5 draws 2.32 mA")
