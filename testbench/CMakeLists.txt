set(common_headers <fmt/format.h> <algorithm> <array> <charconv> <chrono> <cmath> <deque>
                   <functional> <map> <memory> <optional> <set> <string> <vector>)
is31sim_precompile(common HEADERS ${common_headers} USES fmt::fmt)
set(IS31SIM_COLD_HEADERS common)
# A newer g++ does not use at -Og what it compiled at -O2.
if(TARGET is31sim_common_headers AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  is31sim_precompile(cold HEADERS ${common_headers} USES fmt::fmt)
  is31sim_cold(is31sim_cold_headers)
  set(IS31SIM_COLD_HEADERS cold)
endif()

# In layer order: each folder uses only those before it.
foreach(folder
        support/text support/os
        engine/meters engine/rules engine/simulation
        formats/board_file formats/scenario formats/capture formats/wave formats/report
        formats/golden
        session
        api
        platforms
        cli)
  add_subdirectory(${folder})
endforeach()

add_subdirectory(tests)
