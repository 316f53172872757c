is31sim_library(simulation USES is31sim::models is31sim::text is31sim::os is31sim::meters is31sim::rules)
