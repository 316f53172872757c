# Each fuzz target runs on its corpus, which keeps what fuzzing has found. Any compiler will do.
include(${PROJECT_SOURCE_DIR}/testbench/tests/fuzz/targets.cmake)

add_library(corpus_main OBJECT corpus_main.cpp)
foreach(name IN LISTS fuzzer_names)
  is31sim_fuzz_program(${name}_corpus ${name})
  target_link_libraries(${name}_corpus PRIVATE corpus_main)
  target_compile_options(${name}_corpus PRIVATE -O0)
  file(GLOB inputs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/testbench/tests/fuzz/corpus/${name}/*)
  add_test(NAME fuzz.${name} COMMAND ${name}_corpus ${inputs})
  set_tests_properties(fuzz.${name} PROPERTIES LABELS fuzz)
endforeach()
