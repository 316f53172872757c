# In layer order: each folder uses only those before it.
foreach(folder text meters rules wave capture board scenario report session replay api adapters
               demos cli)
  add_subdirectory(${folder})
endforeach()

if(IS31SIM_TESTS OR IS31SIM_BENCH)
  add_subdirectory(reference)
endif()
if(IS31SIM_BENCH)
  add_subdirectory(bench)
endif()
if(IS31SIM_FUZZ)
  add_subdirectory(fuzz)
endif()
