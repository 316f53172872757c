is31sim_library(serve COLD USES is31sim::session)
# Not the whole runtime, which takes over the arguments and the output of whatever links it.
target_sources(is31sim_serve PRIVATE ${PROJECT_SOURCE_DIR}/testbench/platforms/runtime/gpio.cpp)
