is31sim_test(api DEBUG_INFO
             USES is31sim::gtest is31sim::c is31sim::test_support ${IS31SIM_SYSTEMC_TARGET})
