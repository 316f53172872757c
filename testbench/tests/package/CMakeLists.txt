# These use the build as a user's own project would, which a sanitizer's runtime would not allow.
if(CMAKE_CXX_FLAGS MATCHES -fsanitize)
  return()
endif()
is31sim_test(package USES is31sim::test_support)
target_compile_definitions(package_tests PRIVATE IS31SIM_BUILD_DIR="${PROJECT_BINARY_DIR}"
                           IS31SIM_COMPILER="${CMAKE_CXX_COMPILER}")
