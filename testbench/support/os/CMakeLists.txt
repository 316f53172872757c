is31sim_library(os USES is31sim::text fmt::fmt)
