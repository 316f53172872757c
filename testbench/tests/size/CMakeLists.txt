find_program(IS31SIM_SYSTEM_PYTHON python3 HINTS /usr/bin)
add_test(NAME size.command
         COMMAND ${IS31SIM_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/size_test.py)
set_tests_properties(size.command PROPERTIES LABELS size ENVIRONMENT
                     "IS31SIM=${PROJECT_BINARY_DIR}/bin/is31sim;PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/../report")
