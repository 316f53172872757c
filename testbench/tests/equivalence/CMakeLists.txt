is31sim_test(equivalence USES is31sim::reference is31sim::models fmt::fmt rapidcheck)
# These look at every PWM tick.
set_source_files_properties(pin_history.cpp pulse_log.cpp PROPERTIES COMPILE_OPTIONS -O2
                            SKIP_PRECOMPILE_HEADERS ON)
