is31sim_library(avr USES is31sim::text is31sim::os fmt::fmt)
