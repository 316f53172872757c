# In layer order: each folder uses only those before it.
foreach(folder text meters rules wave capture board scenario report session replay api adapters
               demos cli)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

if(IS31SIM_TESTS OR IS31SIM_BENCH)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/reference/CMakeLists.txt)
    add_subdirectory(reference)
  endif()
endif()
if(IS31SIM_BENCH)
  add_subdirectory(bench)
endif()
if(IS31SIM_FUZZ)
  add_subdirectory(fuzz)
endif()
