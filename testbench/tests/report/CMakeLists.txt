is31sim_test(report USES is31sim::golden is31sim::test_support)

find_program(IS31SIM_SYSTEM_PYTHON python3 HINTS /usr/bin)
function(report_test name script)
  add_test(NAME report.${name}
           COMMAND ${IS31SIM_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  set_tests_properties(report.${name} PROPERTIES LABELS report SKIP_RETURN_CODE 77
                       ENVIRONMENT IS31SIM=${PROJECT_BINARY_DIR}/bin/is31sim)
endfunction()

report_test(formats formats_test.py)
foreach(browser chromium firefox)
  report_test(page.${browser} page_test.py ${browser})
  report_test(go_to.${browser} go_to_test.py ${browser})
endforeach()
