is31sim_test(avr USES is31sim::test_support)
if(TARGET is31sim-avr)
  add_dependencies(avr_tests is31sim-avr)
endif()
# Sketches share the compiled core.
target_compile_definitions(avr_tests PRIVATE SKETCH_CACHE="${CMAKE_CURRENT_BINARY_DIR}/cache")
