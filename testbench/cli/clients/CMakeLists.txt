is31sim_library(clients USES is31sim::serve is31sim::replay is31sim::avr)
