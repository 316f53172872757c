find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

is31sim_precompile(test HEADERS <gmock/gmock.h> <filesystem> <fstream> USES GTest::gmock_main
                   OPTIONS -O0)

# is31sim_test(NAME [DEBUG_INFO] [SOURCES file...] [USES target...])
# Makes the GoogleTest program NAME_tests from SOURCES (default: every source in this folder).
# DEBUG_INFO is for tests whose own lines findings should name.
function(is31sim_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "DEBUG_INFO" "" "SOURCES;USES")
  if(NOT arg_SOURCES)
    file(GLOB arg_SOURCES CONFIGURE_DEPENDS *.cpp)
  endif()
  set(target ${name}_tests)
  add_executable(${target} ${arg_SOURCES})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE GTest::gmock_main ${arg_USES})
  target_compile_definitions(${target} PRIVATE IS31SIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Optimising tests costs more build time than it saves in running them.
  target_compile_options(${target} PRIVATE -O0)
  if(arg_DEBUG_INFO)
    target_compile_options(${target} PRIVATE -g1)
  else()
    is31sim_use_precompiled(${target} test)
  endif()
  is31sim_one_unit(${target})
  gtest_discover_tests(${target} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${name})
endfunction()
