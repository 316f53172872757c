# Debian's SystemC has only a pkg-config file; a build from source exports a CMake package.
find_package(SystemCLanguage CONFIG QUIET)
find_package(PkgConfig REQUIRED)
if(NOT TARGET SystemC::systemc)
  pkg_check_modules(IS31SIM_SYSTEMC REQUIRED IMPORTED_TARGET GLOBAL systemc)
  add_library(SystemC::systemc ALIAS PkgConfig::IS31SIM_SYSTEMC)
endif()

find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
# libzip's own CMake package on Debian 12 names tools that it does not install.
pkg_check_modules(IS31SIM_LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
