is31sim_library(platform_common USES is31sim::c)
