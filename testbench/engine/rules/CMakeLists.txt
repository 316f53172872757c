is31sim_library(rules FOLDERS . * USES is31sim::meters is31sim::text fmt::fmt)
# Rules look at every byte of a burst, in loops that -O2 alone leaves scalar.
target_compile_options(is31sim_rules PRIVATE -ftree-vectorize)
