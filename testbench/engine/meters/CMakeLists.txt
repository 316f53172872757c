is31sim_library(meters USES is31sim::core)
# For the marks of a burst, which -O2 alone sets one by one.
target_compile_options(is31sim_meters PRIVATE -ftree-vectorize)
