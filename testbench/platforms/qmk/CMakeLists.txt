is31sim_platform(qmk)

is31sim_header_aliases(qmk is31sim/progmem.h progmem.h)
is31sim_header_aliases(qmk quantum.h action.h action_layer.h host.h keyboard.h led.h matrix.h)
is31sim_header_aliases(qmk print.h debug.h)
is31sim_header_aliases(qmk util.h compiler_support.h)
