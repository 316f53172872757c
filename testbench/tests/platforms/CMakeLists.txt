# A program each, since the platforms' headers share names.
foreach(platform arduino qmk stm32 zephyr)
  file(GLOB sources CONFIGURE_DEPENDS ${platform}_*.cpp ${platform}_*.c)
  is31sim_test(${platform} SOURCES ${sources} USES is31sim::${platform} is31sim::gtest)
endforeach()

is31sim_qmk_keyboard(qmk_tests keyboards/maker/pad)
target_sources(qmk_tests PRIVATE keyboards/maker/pad/pad.c)

is31sim_zephyr_devicetree(zephyr_tests OVERLAY zephyr/test.overlay BINDINGS zephyr
                          CONF zephyr/test.conf)
target_link_libraries(zephyr_tests PRIVATE is31sim::test_support)
target_compile_definitions(zephyr_tests PRIVATE
                           DEVICETREE_TOOL="$<TARGET_FILE:is31sim::devicetree>"
                           ZEPHYR_HEADERS="${PROJECT_BINARY_DIR}/include/is31sim/zephyr")
