is31sim_test(board USES is31sim::board rapidcheck)
