# The replay tests write their captures with this too.
add_library(is31sim_capture_writer STATIC capture_writer.cpp)
target_include_directories(is31sim_capture_writer PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(is31sim_capture_writer PRIVATE fmt::fmt)
target_compile_options(is31sim_capture_writer PRIVATE -O0)

is31sim_test(capture SOURCES level_formats_test.cpp table_formats_test.cpp bus_finder_test.cpp
             decoded_formats_test.cpp sampling_test.cpp
             USES is31sim::capture is31sim_capture_writer)
