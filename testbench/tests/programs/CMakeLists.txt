is31sim_add_program(moody_firmware SOURCES moody_firmware.cpp)
# It crashes on purpose, which a sanitizer would report first.
target_compile_options(moody_firmware PRIVATE -fno-sanitize=all)
is31sim_add_program(early_firmware SOURCES early_firmware.cpp)
add_executable(hand_linked_firmware hand_linked_firmware.c)
target_link_libraries(hand_linked_firmware PRIVATE is31sim::c)
target_compile_options(hand_linked_firmware PRIVATE -g)

is31sim_test(programs SOURCES programs_test.cpp USES is31sim::test_support)
target_compile_definitions(programs_tests PRIVATE FIRMWARE_DIR="${CMAKE_CURRENT_BINARY_DIR}")
add_dependencies(programs_tests moody_firmware early_firmware hand_linked_firmware)
