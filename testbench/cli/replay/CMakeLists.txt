is31sim_library(replay COLD USES is31sim::capture is31sim::session)
