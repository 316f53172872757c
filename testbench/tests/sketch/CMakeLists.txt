is31sim_test(sketch USES is31sim::sketch is31sim::test_support)
