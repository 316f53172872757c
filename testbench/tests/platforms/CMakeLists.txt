# A program each, since the platforms' headers share names.
foreach(platform arduino qmk stm32 zephyr)
  file(GLOB sources CONFIGURE_DEPENDS ${platform}_*.cpp ${platform}_*.c)
  is31sim_test(${platform} DEBUG_INFO SOURCES ${sources} USES is31sim::${platform} is31sim::gtest)
endforeach()

foreach(core esp32 samd rp2040 teensy4)
  add_executable(arduino_${core} programs/arduino_cores.cpp)
  target_link_libraries(arduino_${core} PRIVATE is31sim::arduino is31sim::testbench)
  is31sim_arduino_core(arduino_${core} ${core})
  add_test(NAME arduino.${core} COMMAND arduino_${core})
  set_tests_properties(arduino.${core} PROPERTIES LABELS arduino)
endforeach()

is31sim_qmk_keyboard(qmk_tests keyboards/maker/pad)
target_sources(qmk_tests PRIVATE keyboards/maker/pad/pad.c)
target_link_libraries(qmk_tests PRIVATE is31sim::qmk_processor)

# Whole programs, for what depends on the processor or happens once in a process.
# is31sim_qmk_case(NAME PROCESSOR OUTPUT_PATTERN definition...)
function(is31sim_qmk_case name processor pattern)
  is31sim_add_program(qmk_${name} PLATFORM qmk SOURCES programs/qmk_${name}.c)
  target_compile_definitions(qmk_${name} PRIVATE IS31SIM_QMK_PROCESSOR="${processor}" ${ARGN})
  add_test(NAME qmk.${name} COMMAND qmk_${name} --chip 3235a@0x3c)
  set_tests_properties(qmk.${name} PROPERTIES LABELS qmk PASS_REGULAR_EXPRESSION "${pattern}")
endfunction()
is31sim_qmk_case(avr promicro "all as on an AVR.*before i2c_init" F_SCL=50000)
is31sim_qmk_case(chibios STM32F072 "all as on ChibiOS.*I2C1_CLOCK_SPEED has no effect.*nothing was sent"
                 I2C1_CLOCK_SPEED=400000)
is31sim_qmk_case(no_main RP2040 "nothing to run.*KEYBOARD")

is31sim_zephyr_devicetree(zephyr_tests OVERLAY zephyr/test.overlay BINDINGS zephyr
                          CONF zephyr/test.conf)
target_link_libraries(zephyr_tests PRIVATE is31sim::test_support)
target_compile_definitions(zephyr_tests PRIVATE
                           DEVICETREE_TOOL="$<TARGET_FILE:is31sim::devicetree>"
                           ZEPHYR_HEADERS="${PROJECT_BINARY_DIR}/include/is31sim/zephyr")
