is31sim_library(clients COLD USES is31sim::serve is31sim::replay is31sim::avr)
