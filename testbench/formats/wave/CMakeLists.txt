is31sim_library(wave USES is31sim::core is31sim::os fmt::fmt)
