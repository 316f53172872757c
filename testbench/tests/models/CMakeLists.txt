is31sim_test(models USES is31sim::core)
