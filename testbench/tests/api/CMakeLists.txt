is31sim_test(api USES is31sim::gtest is31sim::c is31sim::test_support ${IS31SIM_SYSTEMC_TARGET})
target_compile_options(api_tests PRIVATE -g1)
