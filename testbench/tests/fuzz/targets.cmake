# Every NAME_fuzzer.cpp in this folder is a fuzz target, with its seeds in corpus/NAME/.
file(GLOB fuzzer_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*_fuzzer.cpp)
list(TRANSFORM fuzzer_sources REPLACE ".*/(.*)_fuzzer\\.cpp$" "\\1" OUTPUT_VARIABLE fuzzer_names)

# Makes the program `target` from the fuzz target `name`. Its main comes from the caller.
function(is31sim_fuzz_program target name)
  add_executable(${target} ${PROJECT_SOURCE_DIR}/testbench/tests/fuzz/${name}_fuzzer.cpp)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  if(name MATCHES "^(avr|sketch|overlay)$")
    target_link_libraries(${target} PRIVATE is31sim::${name})
  else()
    target_link_libraries(${target} PRIVATE is31sim::capture is31sim::scenario is31sim::golden)
  endif()
  # A target that never simulates has no sc_main to give SystemC.
  target_link_options(${target} PRIVATE LINKER:--as-needed)
  is31sim_warnings(${target})
endfunction()
