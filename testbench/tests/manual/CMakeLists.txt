find_program(IS31SIM_SYSTEM_PYTHON python3 HINTS /usr/bin)

function(add_manual_test name script)
  add_test(NAME manual.${name}
           COMMAND ${IS31SIM_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  set_tests_properties(manual.${name} PROPERTIES LABELS manual SKIP_RETURN_CODE 77 ENVIRONMENT
                       "IS31SIM_BUILD=${PROJECT_BINARY_DIR};CXX=${CMAKE_CXX_COMPILER}")
endfunction()

add_manual_test(text text_test.py)

# The commands link users' programs with this build, which a sanitizer's runtime would not allow.
if(CMAKE_CXX_FLAGS MATCHES -fsanitize)
  return()
endif()

add_manual_test(README.md commands_test.py README.md)
file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/docs/tutorial.md
     ${PROJECT_SOURCE_DIR}/docs/guides/*.md ${PROJECT_SOURCE_DIR}/docs/reference/*.md)
# The package tests build and install the project.
list(REMOVE_ITEM pages docs/guides/install.md)
foreach(page IN LISTS pages)
  file(STRINGS ${PROJECT_SOURCE_DIR}/${page} commands REGEX "^```(sh|console)$")
  if(commands)
    add_manual_test(${page} commands_test.py ${page})
  endif()
endforeach()
