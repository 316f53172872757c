is31sim_library(sketch USES is31sim::session is31sim::avr)
# Its time goes in the compiler that it runs.
target_compile_options(is31sim_sketch PRIVATE -O1)
add_dependencies(is31sim_sketch is31sim_arduino_main)

# Adds all that linking `item` takes to the list `link_items`: our own libraries by file name, to be
# found in lib/is31sim, and the system's as they are linked here.
function(is31sim_gather_link_items item)
  string(REGEX REPLACE "^\\$<(LINK_ONLY|BUILD_INTERFACE):(.*)>$" "\\2" item "${item}")
  string(REGEX REPLACE "^\\$<(LINK_ONLY|BUILD_INTERFACE):(.*)>$" "\\2" item "${item}")
  if(item IN_LIST seen OR item MATCHES "^(\\$<|::@)")
    return()
  endif()
  list(APPEND seen ${item})
  if(TARGET ${item})
    get_target_property(type ${item} TYPE)
    get_target_property(imported ${item} IMPORTED)
    if(type STREQUAL SHARED_LIBRARY)
      list(APPEND link_items $<TARGET_FILE:${item}> -Wl,-rpath,$<TARGET_FILE_DIR:${item}>)
    elseif(NOT type STREQUAL INTERFACE_LIBRARY)
      list(APPEND link_items
           $<IF:$<BOOL:${imported}>,$<TARGET_FILE:${item}>,$<TARGET_FILE_NAME:${item}>>)
    endif()
    get_property(needs TARGET ${item} PROPERTY INTERFACE_LINK_LIBRARIES)
    foreach(need IN LISTS needs)
      is31sim_gather_link_items(${need})
    endforeach()
  elseif(IS_ABSOLUTE ${item})
    get_filename_component(folder ${item} DIRECTORY)
    list(APPEND link_items ${item} -Wl,-rpath,${folder})
  else()
    string(REGEX REPLACE "^([^-])" "-l\\1" item ${item})
    list(APPEND link_items ${item})
  endif()
  set(seen ${seen} PARENT_SCOPE)
  set(link_items ${link_items} PARENT_SCOPE)
endfunction()

is31sim_gather_link_items(is31sim::arduino_main)
_is31sim_main_wrapper(wrapper)
# The libraries cannot be linked without the sanitizers or coverage that they were built with.
separate_arguments(instruments UNIX_COMMAND "${CMAKE_CXX_FLAGS}")
list(FILTER instruments INCLUDE REGEX "^(-fsanitize|--coverage|-stdlib|-fprofile)")
string(JOIN "\n" lines ${CMAKE_CXX_COMPILER} ${instruments} -pthread
       -Wl,--gc-sections,--undefined=is31sim_describe_sketch,${wrapper}
       -Wl,--start-group ${link_items} -Wl,--end-group)
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/lib/is31sim/sketch.link CONTENT "${lines}\n")
