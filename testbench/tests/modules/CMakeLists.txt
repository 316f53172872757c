# These have SC_THREADs and a kernel of their own, so each is a program with an sc_main.
foreach(name tlm_initiator own_pin_master)
  add_executable(${name}_test ${name}_test.cpp)
  target_link_libraries(${name}_test PRIVATE is31sim::models GTest::gtest)
  add_test(NAME modules.${name} COMMAND ${name}_test)
  set_tests_properties(modules.${name} PROPERTIES LABELS modules)
endforeach()

# SystemC elaborates only once, so these rely on CTest to run each test in a process of its own.
is31sim_test(platform DEBUG_INFO SOURCES protocol_test.cpp monitor_test.cpp
             USES is31sim::testbench is31sim::test_support)
target_compile_options(platform_tests PRIVATE -g)
target_compile_definitions(platform_tests PRIVATE SC_INCLUDE_DYNAMIC_PROCESSES)
