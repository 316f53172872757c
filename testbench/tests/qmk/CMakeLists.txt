find_program(IS31SIM_SYSTEM_PYTHON python3 HINTS /usr/bin)
foreach(name table keyboard tree firmware)
  add_test(NAME qmk.${name}
           COMMAND ${IS31SIM_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(qmk.${name} PROPERTIES LABELS qmk SKIP_RETURN_CODE 77
                       ENVIRONMENT IS31SIM=${PROJECT_BINARY_DIR}/bin/is31sim)
endforeach()
