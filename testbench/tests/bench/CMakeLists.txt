# The peers that bench.py runs beside is31sim.

set(peers systemc_peer pins_peer)

# Optional, so that the rest can be linted without it.
find_package(verilator QUIET HINTS /usr/share/verilator)
if(verilator_FOUND)
  add_executable(verilator_peer EXCLUDE_FROM_ALL verilator_peer.cpp)
  verilate(verilator_peer TRACE SOURCES is31fl3733_scan.v
           VERILATOR_ARGS -O3 --x-assign fast --x-initial fast --noassert)
  # What Verilator writes is not ours to lint.
  get_target_property(generated verilator_peer INCLUDE_DIRECTORIES)
  target_include_directories(verilator_peer SYSTEM PRIVATE ${generated})
  list(APPEND peers verilator_peer)
endif()

add_executable(systemc_peer EXCLUDE_FROM_ALL systemc_peer.cpp)
target_link_libraries(systemc_peer PRIVATE is31sim::reference ${IS31SIM_SYSTEMC_TARGET})

add_executable(pins_peer EXCLUDE_FROM_ALL pins_peer.cpp)
target_link_libraries(pins_peer PRIVATE ${IS31SIM_SYSTEMC_TARGET})

foreach(peer IN LISTS peers)
  target_compile_options(${peer} PRIVATE -O3 -march=native -flto=auto)
  target_link_options(${peer} PRIVATE -O3 -march=native -flto=auto)
  target_include_directories(${peer} PRIVATE ${PROJECT_SOURCE_DIR})
  set_target_properties(${peer} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endforeach()
