is31sim_test(report USES is31sim::golden is31sim::test_support)

# Debian's selenium is for Debian's Python, which need not be the first on PATH.
find_program(IS31SIM_SYSTEM_PYTHON python3 HINTS /usr/bin)
foreach(name formats page)
  add_test(NAME report.${name}
           COMMAND ${IS31SIM_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(report.${name} PROPERTIES LABELS report SKIP_RETURN_CODE 77
                       ENVIRONMENT IS31SIM=${PROJECT_BINARY_DIR}/bin/is31sim)
endforeach()
