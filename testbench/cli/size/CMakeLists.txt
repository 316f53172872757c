is31sim_library(sizing COLD USES is31sim::report is31sim::simulation is31sim::text fmt::fmt)
target_link_libraries(is31sim_sizing PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
