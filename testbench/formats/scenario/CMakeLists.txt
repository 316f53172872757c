is31sim_library(scenario USES is31sim::os is31sim::board_file)
