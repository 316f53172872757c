# It takes only the vocabulary of <is31sim/types.h> from the models, and links none of their code.
add_library(is31sim_reference STATIC board.cpp breath_engine.cpp chip.cpp datasheet.cpp
            frame_registers.cpp matrix_registers.cpp output_registers.cpp scaled_registers.cpp
            tuned_registers.cpp)
add_library(is31sim::reference ALIAS is31sim_reference)
target_include_directories(is31sim_reference PUBLIC ${PROJECT_SOURCE_DIR}
                           ${PROJECT_SOURCE_DIR}/models/include)
is31sim_warnings(is31sim_reference)
# These work on every PWM tick.
set_source_files_properties(board.cpp chip.cpp datasheet.cpp PROPERTIES COMPILE_OPTIONS -O2)
