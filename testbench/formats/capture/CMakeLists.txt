is31sim_library(capture USES is31sim::core is31sim::os PkgConfig::IS31SIM_LIBZIP)
