is31sim_library(rules FOLDERS . topics USES is31sim::meters is31sim::text fmt::fmt)
