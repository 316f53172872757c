# These have SC_THREADs and a kernel of their own, so each is a program with an sc_main.
foreach(name tlm_initiator own_pin_master)
  add_executable(${name}_test ${name}_test.cpp)
  target_link_libraries(${name}_test PRIVATE is31sim::models GTest::gtest)
  add_test(NAME modules.${name} COMMAND ${name}_test)
  set_tests_properties(modules.${name} PROPERTIES LABELS modules)
endforeach()
