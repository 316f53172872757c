is31sim_library(avr COLD USES is31sim::text is31sim::os fmt::fmt)
