is31sim_library(board_file COLD USES is31sim::simulation is31sim::os is31sim::text fmt::fmt)
target_link_libraries(is31sim_board_file PRIVATE tomlplusplus::tomlplusplus)
