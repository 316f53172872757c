is31sim_test(driver USES is31sim::driver is31sim::test_support)
