is31sim_library(rules FOLDERS . * USES is31sim::meters is31sim::text fmt::fmt)
