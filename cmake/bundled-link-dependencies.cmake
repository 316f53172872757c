# In the archive this file takes the place of is31sim-link-dependencies.cmake. The targets have
# names of their own, so a project may use another fmt or toml++ beside them.

get_filename_component(_is31sim_prefix ${CMAKE_CURRENT_LIST_DIR}/../../.. ABSOLUTE)
foreach(_is31sim_name fmt tomlplusplus systemc)
  if(NOT TARGET is31sim::bundled_${_is31sim_name})
    add_library(is31sim::bundled_${_is31sim_name} SHARED IMPORTED)
    set_target_properties(is31sim::bundled_${_is31sim_name} PROPERTIES IMPORTED_LOCATION
                          ${_is31sim_prefix}/lib/is31sim/libbundled_${_is31sim_name}.so)
  endif()
endforeach()
set_target_properties(is31sim::bundled_systemc PROPERTIES
                      INTERFACE_INCLUDE_DIRECTORIES ${_is31sim_prefix}/include/is31sim/systemc)
