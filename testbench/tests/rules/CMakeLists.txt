is31sim_test(rules USES is31sim::scenario)
