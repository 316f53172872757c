is31sim_test(serve USES is31sim::test_support)
