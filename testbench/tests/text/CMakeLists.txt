is31sim_test(text USES is31sim::text is31sim::test_support)
