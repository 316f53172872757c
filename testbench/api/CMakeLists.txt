is31sim_library(testbench COLD FOLDERS . monitor USES is31sim::session)

# Only a header, so that it works with whichever GoogleTest the user's project has.
if(NOT TARGET GTest::gmock_main)
  find_package(GTest QUIET)
endif()
add_library(is31sim_gtest INTERFACE)
add_library(is31sim::gtest ALIAS is31sim_gtest)
set_target_properties(is31sim_gtest PROPERTIES EXPORT_NAME gtest)
# GoogleTest's main must come before SystemC, which has one too.
target_link_libraries(is31sim_gtest INTERFACE $<TARGET_NAME_IF_EXISTS:GTest::gmock_main>
                      is31sim::testbench)
target_compile_features(is31sim_testbench PUBLIC cxx_std_17)
set_property(GLOBAL APPEND PROPERTY IS31SIM_LIBRARIES is31sim_gtest)
