is31sim_library(golden USES is31sim::board_file is31sim::report fmt::fmt)
