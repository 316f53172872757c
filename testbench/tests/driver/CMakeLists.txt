# So that the C interface is compiled once.
add_library(is31sim_driver_for_c_tests STATIC)
target_link_libraries(is31sim_driver_for_c_tests PRIVATE is31sim::driver_c PUBLIC is31sim::driver)
is31sim_warnings(is31sim_driver_for_c_tests)

is31sim_test(driver USES is31sim::demos is31sim::testbench is31sim::test_support
             is31sim_driver_for_c_tests)
add_subdirectory(buses)
