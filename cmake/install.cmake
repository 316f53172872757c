# The installed tree. The program finds the rest from its own path, so the folders under the prefix
# are fixed and the whole may be moved.
include(CMakePackageConfigHelpers)

set(package_folder lib/cmake/is31sim)

install(TARGETS is31sim_driver EXPORT is31sim-driver-targets INCLUDES DESTINATION include)

get_property(exported GLOBAL PROPERTY IS31SIM_LIBRARIES)
set(only_in_programs capture replay sizing demos sketch qmk_check linux overlay serve clients avr)
list(TRANSFORM only_in_programs PREPEND is31sim_)
list(REMOVE_ITEM exported is31sim_driver ${only_in_programs})
install(TARGETS ${exported} EXPORT is31sim-targets
        ARCHIVE DESTINATION lib/is31sim RUNTIME DESTINATION lib/is31sim INCLUDES DESTINATION include)
install(TARGETS is31sim EXPORT is31sim-targets RUNTIME DESTINATION bin)
install(TARGETS is31sim_preload LIBRARY DESTINATION lib/is31sim)
install(FILES ${PROJECT_BINARY_DIR}/lib/is31sim/sketch.link DESTINATION lib/is31sim)
install(DIRECTORY testbench/platforms/python/modules/ DESTINATION lib/is31sim/python
        FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)
# scripts/archive puts other projects' libraries in these two folders. The older kind of search path
# also holds for what they load in turn. A SystemC outside the system's folders must be found too.
set_target_properties(is31sim PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
                      INSTALL_RPATH "$ORIGIN/../lib/is31sim;$ORIGIN/../lib/is31sim/private")
set_target_properties(is31sim_devicetree PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
                      INSTALL_RPATH "$ORIGIN;$ORIGIN/private")
foreach(program is31sim is31sim_devicetree)
  target_link_options(${program} PRIVATE LINKER:--disable-new-dtags)
endforeach()

install(DIRECTORY driver/include/ models/include/ testbench/api/include/
        testbench/platforms/runtime/include/ ${PROJECT_BINARY_DIR}/include/ DESTINATION include)

foreach(export is31sim-driver-targets is31sim-targets)
  install(EXPORT ${export} NAMESPACE is31sim:: DESTINATION ${package_folder})
endforeach()
configure_file(cmake/is31sim-config.cmake.in package/is31sim-config.cmake @ONLY)
# Later releases keep every promise of earlier ones, and the driver serves any processor.
write_basic_package_version_file(package/is31sim-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
file(GLOB modules cmake/is31sim-*.cmake)
install(FILES ${modules} ${PROJECT_BINARY_DIR}/package/is31sim-config.cmake
        ${PROJECT_BINARY_DIR}/package/is31sim-config-version.cmake DESTINATION ${package_folder})

install(FILES README.md LICENSE DESTINATION share/doc/is31sim)
install(FILES LICENSE RENAME copyright DESTINATION share/doc/is31sim)
install(DIRECTORY docs examples DESTINATION share/doc/is31sim USE_SOURCE_PERMISSIONS
        PATTERN build EXCLUDE PATTERN make_run_gif.py EXCLUDE)
install(DIRECTORY driver/ DESTINATION share/is31sim/arduino/is31sim_driver)

# The manual's links and commands name these folders of the source tree.
function(is31sim_link_for_manual folder installed_folder)
  set(link share/doc/is31sim/${folder})
  cmake_path(GET link PARENT_PATH parent)
  cmake_path(RELATIVE_PATH installed_folder BASE_DIRECTORY ${parent} OUTPUT_VARIABLE target)
  install(CODE "
    file(MAKE_DIRECTORY \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${parent}\")
    file(CREATE_LINK ${target} \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${link}\" SYMBOLIC)")
endfunction()
is31sim_link_for_manual(driver share/is31sim/arduino/is31sim_driver)
foreach(folder models testbench/api testbench/platforms/runtime)
  is31sim_link_for_manual(${folder}/include include)
endforeach()

# It is GPL-3, and so a package of its own.
if(TARGET is31sim-avr)
  install(TARGETS is31sim-avr RUNTIME DESTINATION lib/is31sim COMPONENT avr)
  install(FILES testbench/platforms/avr_runner/copyright DESTINATION share/doc/is31sim-avr
          COMPONENT avr)
  # The licence asks that the source goes with it.
  install(DIRECTORY testbench/platforms/avr_runner COMPONENT avr
          DESTINATION share/doc/is31sim-avr/source/testbench/platforms
          FILES_MATCHING PATTERN *.cpp PATTERN *.h)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_NAME is31sim)
set(CPACK_DEBIAN_AVR_PACKAGE_NAME is31sim-avr)
set(CPACK_DEBIAN_AVR_DESCRIPTION "Runs AVR firmware for is31sim, on simavr")
set(CPACK_DEBIAN_AVR_PACKAGE_DEPENDS "is31sim (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_AVR_PACKAGE_RECOMMENDS "gcc-avr, avr-libc, arduino-core-avr")
set(CPACK_PACKAGE_CONTACT "The is31sim authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Sketches and users' tests are compiled, and linked with these, on the user's machine.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "g++, binutils, pkg-config, libsystemc-dev, libfmt-dev, libtomlplusplus-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, python3, libgtest-dev, libgmock-dev")
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_SUGGESTS "is31sim-avr, gtkwave, sigrok-cli, i2c-tools")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
include(CPack)
