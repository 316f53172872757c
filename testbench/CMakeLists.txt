is31sim_precompile(common USES fmt::fmt
                   HEADERS <fmt/format.h> <algorithm> <array> <charconv> <chrono> <cmath> <deque>
                           <functional> <map> <memory> <optional> <set> <string> <vector>)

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
