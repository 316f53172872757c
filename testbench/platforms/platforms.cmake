# How the library of a firmware platform is declared.

# is31sim_platform(NAME)
# Makes is31sim::NAME from this folder. Its headers, and those that they need, are copied to
# include/is31sim/NAME in the build tree, where they stand in an installation too.
function(is31sim_platform name)
  is31sim_library(${name} COLD USES is31sim::c)
  # Findings name lines from the debug information, also where the library is linked by hand.
  target_compile_options(is31sim_${name} INTERFACE -g)
  set(staged ${PROJECT_BINARY_DIR}/include/is31sim/${name})
  foreach(folder ${name}/include runtime/platform_include runtime/include)
    set(root ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${folder})
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${root} ${root}/*.h)
    foreach(header IN LISTS headers)
      configure_file(${root}/${header} ${staged}/${header} COPYONLY)
    endforeach()
  endforeach()
  target_include_directories(is31sim_${name} PUBLIC $<BUILD_INTERFACE:${staged}>
                             $<INSTALL_INTERFACE:include/is31sim/${name}>)
endfunction()

function(is31sim_generate_header platform header body)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/is31sim/${platform}/${header}
       CONTENT "#pragma once\n\n${body}" @ONLY)
endfunction()

# is31sim_header_aliases(PLATFORM HEADER alias...)
# Other names by which firmware includes HEADER.
function(is31sim_header_aliases platform header)
  foreach(alias IN LISTS ARGN)
    is31sim_generate_header(${platform} ${alias} "#include <${header}>\n")
  endforeach()
endfunction()
