is31sim_test(scenario USES is31sim::scenario is31sim::test_support)
