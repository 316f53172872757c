is31sim_test(linux USES is31sim::test_support)
