is31sim_test(simulation USES is31sim::simulation rapidcheck)
