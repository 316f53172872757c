is31sim_platform(arduino)
target_compile_definitions(is31sim_arduino PRIVATE IS31SIM_BUILDING_PLATFORM)
target_compile_options(is31sim_arduino INTERFACE -includeis31sim/arduino_core.h)

is31sim_header_aliases(arduino Arduino.h WProgram.h WCharacter.h wiring_private.h avr/interrupt.h)
is31sim_header_aliases(arduino Arduino.h esp_err.h esp_log.h freertos/FreeRTOS.h freertos/semphr.h
                       freertos/task.h)
is31sim_header_aliases(arduino Print.h Printable.h)
is31sim_header_aliases(arduino is31sim/progmem.h pgmspace.h avr/pgmspace.h)

# B0 to B11111111. As macros, they would break other headers.
set(constants "")
set(spellings B)
foreach(length RANGE 1 8)
  list(TRANSFORM spellings APPEND 0 OUTPUT_VARIABLE even)
  list(TRANSFORM spellings APPEND 1)
  list(APPEND spellings ${even})
  foreach(spelling IN LISTS spellings)
    string(REPLACE B 0b literal ${spelling})
    string(APPEND constants "  ${spelling} = ${literal},\n")
  endforeach()
endforeach()
is31sim_generate_header(arduino binary.h "enum {\n${constants}};\n")

set(constants "")
foreach(pin RANGE 48)
  string(APPEND constants "  GPIO_NUM_${pin},\n")
endforeach()
is31sim_generate_header(arduino is31sim/esp32_pins.h
                        "typedef enum {\n  GPIO_NUM_NC = -1,\n${constants}} gpio_num_t;\n")

add_subdirectory(main)
