# What a program that links the simulator links too. Used by the build and by the installed package.

find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(PkgConfig REQUIRED)

# A SystemC built from source exports a CMake package; Debian's has only a pkg-config file.
if(NOT TARGET SystemC::systemc AND NOT IS31SIM_SYSTEMC_TARGET MATCHES "^PkgConfig")
  find_package(SystemCLanguage CONFIG QUIET HINTS ${IS31SIM_SYSTEMC_HINT})
endif()
if(TARGET SystemC::systemc AND NOT IS31SIM_SYSTEMC_TARGET MATCHES "^PkgConfig")
  set(IS31SIM_SYSTEMC_TARGET SystemC::systemc)
else()
  pkg_check_modules(IS31SIM_SYSTEMC REQUIRED IMPORTED_TARGET GLOBAL systemc)
  set(IS31SIM_SYSTEMC_TARGET PkgConfig::IS31SIM_SYSTEMC)
endif()
