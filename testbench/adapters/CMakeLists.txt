include(platforms.cmake)

# Every platform is built on the plain C interface, so that comes first.
file(GLOB lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
if(c/CMakeLists.txt IN_LIST lists)
  list(PREPEND lists c/CMakeLists.txt)
endif()
list(REMOVE_DUPLICATES lists)
foreach(list IN LISTS lists)
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
