# The chips and the bus as plain classes, with no SystemC.
is31sim_library(core FOLDERS i2c chips chips/* devices)

is31sim_library(models FOLDERS systemc USES is31sim::core ${IS31SIM_SYSTEMC_TARGET})
target_compile_features(is31sim_models PUBLIC cxx_std_17)
# SystemC links only with code of its own C++ standard, unless told which that is.
target_compile_definitions(is31sim_models INTERFACE SC_CPLUSPLUS=201703L)
