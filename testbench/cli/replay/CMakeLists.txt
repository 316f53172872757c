is31sim_library(replay USES is31sim::capture is31sim::session)
