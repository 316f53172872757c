is31sim_library(text USES fmt::fmt)
# Only the vocabulary of types.h is needed, so nothing of the models is linked.
target_include_directories(is31sim_text PUBLIC
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/models/include>)
