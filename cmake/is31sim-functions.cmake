# Functions for users' projects. They are installed, so they use only is31sim:: targets.

include(${CMAKE_CURRENT_LIST_DIR}/is31sim-platforms.cmake)

# is31sim_add_program(NAME [PLATFORM c|arduino|qmk|zephyr|stm32] SOURCES file...
#                     [CORE core] [KEYBOARD folder]
#                     [OVERLAY file...] [BINDINGS folder...] [CONF file...])
# Makes the executable NAME, whose own main runs on a simulated board and takes the common options.
# CORE is for Arduino, KEYBOARD for QMK and the rest for Zephyr: see is31sim-platforms.cmake.
function(is31sim_add_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PLATFORM;CORE;KEYBOARD"
                        "SOURCES;OVERLAY;BINDINGS;CONF")
  if(arg_UNPARSED_ARGUMENTS OR NOT arg_SOURCES)
    message(FATAL_ERROR "Use is31sim_add_program(${name} [PLATFORM platform] SOURCES file...)")
  endif()
  if(NOT arg_PLATFORM)
    set(arg_PLATFORM c)
  endif()
  if(NOT arg_PLATFORM MATCHES "^(c|arduino|qmk|zephyr|stm32)$")
    message(FATAL_ERROR "is31sim_add_program(${name}): there is no platform '${arg_PLATFORM}'. "
                        "Use c, arduino, qmk, zephyr or stm32.")
  endif()

  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE is31sim::${arg_PLATFORM})
  # Findings name lines from the debug information, and a tail call would hide its caller. With
  # DWARF 5, addr2line can give a header's line the name of the source that includes it.
  target_compile_options(${name} PRIVATE -g -gdwarf-4 -fno-optimize-sibling-calls)
  _is31sim_main_wrapper(wrapper)
  target_link_options(${name} PRIVATE LINKER:${wrapper})
  _is31sim_prepare_platform(${name})
endfunction()

# The linker's options by which the run starts before main, and sleeps pass as simulated time.
function(_is31sim_main_wrapper result)
  set(${result} --undefined=main,--wrap=main,--wrap=sleep,--wrap=usleep,--wrap=nanosleep
      PARENT_SCOPE)
endfunction()

# is31sim_add_scenarios(SCENARIOS file... [BOARD file] [GOLDEN_DIR dir] [JUNIT_DIR dir]
#                       [PREFIX text] [OPTIONS option...])
# Makes each scenario a CTest test, named PREFIX and its file's stem, with the label is31sim. With
# GOLDEN_DIR, STEM.golden there is compared, and the target is31sim_update_goldens stores them all.
function(is31sim_add_scenarios)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "BOARD;GOLDEN_DIR;JUNIT_DIR;PREFIX" "SCENARIOS;OPTIONS")
  if(arg_UNPARSED_ARGUMENTS OR NOT arg_SCENARIOS)
    message(FATAL_ERROR "Use is31sim_add_scenarios(SCENARIOS file... [BOARD file] "
                        "[GOLDEN_DIR dir] [JUNIT_DIR dir] [PREFIX text] [OPTIONS option...])")
  endif()
  if(arg_BOARD)
    list(APPEND arg_OPTIONS --board ${arg_BOARD})
  endif()
  if(arg_JUNIT_DIR)
    get_filename_component(arg_JUNIT_DIR ${arg_JUNIT_DIR} ABSOLUTE
                           BASE_DIR ${CMAKE_CURRENT_BINARY_DIR})
    file(MAKE_DIRECTORY ${arg_JUNIT_DIR})
  endif()

  foreach(scenario IN LISTS arg_SCENARIOS)
    get_filename_component(stem ${scenario} NAME_WLE)
    set(test ${arg_PREFIX}${stem})
    set(command is31sim::is31sim run ${scenario} ${arg_OPTIONS})
    if(arg_GOLDEN_DIR)
      list(APPEND command --golden ${arg_GOLDEN_DIR}/${stem}.golden)
      _is31sim_add_golden_update(${test} ${arg_GOLDEN_DIR} "${command}")
    endif()
    if(arg_JUNIT_DIR)
      list(APPEND command --junit ${arg_JUNIT_DIR}/${test}.xml)
    endif()
    add_test(NAME ${test} COMMAND ${command} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${test} PROPERTIES LABELS is31sim)
  endforeach()
endfunction()

function(_is31sim_add_golden_update test folder command)
  if(NOT TARGET is31sim_update_goldens)
    add_custom_target(is31sim_update_goldens)
  endif()
  string(MD5 unique "${CMAKE_CURRENT_BINARY_DIR}/${test}")
  add_custom_target(is31sim_golden_${unique}
                    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
                    COMMAND ${command} --update-golden
                    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
                    COMMENT "Storing the golden of ${test}" VERBATIM)
  add_dependencies(is31sim_update_goldens is31sim_golden_${unique})
endfunction()
