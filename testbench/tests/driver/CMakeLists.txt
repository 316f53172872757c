is31sim_test(driver USES is31sim::demos is31sim::testbench is31sim::test_support)
