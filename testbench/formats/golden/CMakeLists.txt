is31sim_library(golden USES is31sim::report fmt::fmt)
