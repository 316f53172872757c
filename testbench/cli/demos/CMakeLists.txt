is31sim_library(demos USES is31sim::session is31sim::driver)
