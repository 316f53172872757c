is31sim_test(wave USES is31sim::wave is31sim::simulation is31sim::reference is31sim::test_support)
