is31sim_library(scenario USES is31sim::board is31sim::rules is31sim::text fmt::fmt)
target_link_libraries(is31sim_scenario PRIVATE tomlplusplus::tomlplusplus)
