is31sim_library(meters USES is31sim::core)
