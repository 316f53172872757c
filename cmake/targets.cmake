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

# is31sim_precompile(NAME HEADERS header... [USES target...] [OPTIONS option...])
# Compiles HEADERS once, for is31sim_use_precompiled. Only g++ shares the result between targets
# whose options differ, and a compiler cache would miss on every source that uses it.
function(is31sim_precompile name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "HEADERS;USES;OPTIONS")
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU OR CMAKE_CXX_COMPILER_LAUNCHER
     OR CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  set(target is31sim_${name}_headers)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cpp CONTENT "")
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/empty.cpp)
  target_link_libraries(${target} PRIVATE ${arg_USES})
  target_compile_options(${target} PRIVATE ${arg_OPTIONS})
  target_precompile_headers(${target} PRIVATE ${arg_HEADERS})
endfunction()

function(is31sim_use_precompiled target name)
  if(TARGET is31sim_${name}_headers)
    target_precompile_headers(${target} REUSE_FROM is31sim_${name}_headers)
    # Where the options differ too much, g++ reads the headers as usual.
    set_target_properties(${target} PROPERTIES PCH_WARN_INVALID OFF)
  endif()
endfunction()

# For code in which a run spends no time to speak of. -Og compiles in half the time of -O2. -O0 is
# quicker still, but the linker may give its slow copy of a template to every other library.
function(is31sim_cold target)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  if("${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}}" MATCHES "-O[1-3]")
    # At -Og, g++ cannot see that an empty std::optional is never read.
    target_compile_options(${target} PRIVATE -Og
                           $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-maybe-uninitialized>)
  endif()
endfunction()

# is31sim_library(NAME [COLD] [FOLDERS dir...] [USES target...])
# Makes is31sim_NAME, alias is31sim::NAME, from the sources in FOLDERS (default: this folder).
# Private headers are included by their path from the project's root.
function(is31sim_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "COLD" "" "FOLDERS;USES")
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
  set(headers common)
  if(arg_COLD)
    is31sim_cold(${target})
    set(headers ${IS31SIM_COLD_HEADERS})
  endif()
  if(TARGET is31sim_common_headers)
    target_link_libraries(${target} PRIVATE fmt::fmt)
    is31sim_use_precompiled(${target} ${headers})
  endif()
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
