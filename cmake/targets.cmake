# How the project's own targets are declared.

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

function(is31sim_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow
                         $<$<BOOL:${IS31SIM_WERROR}>:-Werror>)
endfunction()

# Most of a small file's compile time goes in its headers, which one unit reads only once.
function(is31sim_one_unit target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${IS31SIM_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  # g++ takes a source that is included for a header, where local types would be a mistake.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
endfunction()

# is31sim_library(NAME [FOLDERS dir...] [USES target...])
# Makes is31sim_NAME, alias is31sim::NAME, from the sources in FOLDERS (default: this folder).
# Private headers are included by their path from the project's root.
function(is31sim_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;USES")
  if(NOT arg_FOLDERS)
    set(arg_FOLDERS .)
  endif()
  list(TRANSFORM arg_FOLDERS APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})

  set(target is31sim_${name})
  add_library(${target} STATIC ${sources})
  add_library(is31sim::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name}
                        ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/is31sim)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/include)
    target_include_directories(${target} PUBLIC
                               $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  endif()
  target_link_libraries(${target} PUBLIC ${arg_USES})
  is31sim_warnings(${target})
  is31sim_one_unit(${target})
  set_property(GLOBAL APPEND PROPERTY IS31SIM_LIBRARIES ${target})
endfunction()

# is31sim_add_subdirectories(PARENT [EXCEPT name...])
# Adds every folder directly under PARENT that has a CMakeLists.txt.
function(is31sim_add_subdirectories parent)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "EXCEPT")
  file(GLOB lists CONFIGURE_DEPENDS ${parent}/*/CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    get_filename_component(name ${folder} NAME)
    if(NOT name IN_LIST arg_EXCEPT)
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()
