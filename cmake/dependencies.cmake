include(${CMAKE_CURRENT_LIST_DIR}/is31sim-link-dependencies.cmake)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
# libzip's own CMake package on Debian 12 names tools that it does not install.
pkg_check_modules(IS31SIM_LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
# The target of yaml-cpp's own CMake package changed its name in 0.8.
pkg_check_modules(IS31SIM_YAML_CPP REQUIRED IMPORTED_TARGET GLOBAL yaml-cpp)
