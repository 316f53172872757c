is31sim_library(qmk_check COLD USES is31sim::session is31sim::sketch is31sim::qmk_processor ${CMAKE_DL_LIBS})
target_include_directories(is31sim_qmk_check PRIVATE ../include)
