# The modules stand in the build tree where they do in an installation.
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/modules modules/*.py)
foreach(module IN LISTS modules)
  configure_file(modules/${module} ${PROJECT_BINARY_DIR}/lib/is31sim/python/${module} COPYONLY)
endforeach()
