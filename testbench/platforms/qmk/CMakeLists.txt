add_subdirectory(processor)
add_subdirectory(check)
is31sim_platform(qmk)
target_link_libraries(is31sim_qmk PRIVATE is31sim::qmk_processor)

is31sim_header_aliases(qmk is31sim/progmem.h progmem.h)
is31sim_header_aliases(qmk quantum.h action.h action_layer.h host.h keyboard.h led.h matrix.h)
is31sim_header_aliases(qmk print.h debug.h)
is31sim_header_aliases(qmk util.h compiler_support.h)

# By their paths in QMK's tree too, where the real ones would clash with ours.
foreach(path quantum/color.h quantum/quantum.h quantum/util.h quantum/logging/print.h
             quantum/rgb_matrix/rgb_matrix.h quantum/led_matrix/led_matrix.h platforms/gpio.h
             platforms/progmem.h platforms/timer.h platforms/wait.h drivers/i2c_master.h)
  get_filename_component(header ${path} NAME)
  is31sim_header_aliases(qmk ${header} ${path})
endforeach()
