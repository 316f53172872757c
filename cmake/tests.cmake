find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# is31sim_test(NAME [SOURCES file...] [USES target...])
# Makes the GoogleTest program NAME_tests from SOURCES (default: every source in this folder).
function(is31sim_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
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
  is31sim_one_unit(${target})
  gtest_discover_tests(${target} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${name})
endfunction()
