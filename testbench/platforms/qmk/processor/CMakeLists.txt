is31sim_library(qmk_processor COLD)
