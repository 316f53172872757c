is31sim_test(text USES is31sim::os is31sim::test_support)
