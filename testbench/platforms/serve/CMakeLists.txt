is31sim_library(serve USES is31sim::session is31sim::c)
