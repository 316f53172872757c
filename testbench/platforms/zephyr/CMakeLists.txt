is31sim_platform(zephyr)

# Before 3.1, Zephyr's headers had no zephyr/ in front.
function(is31sim_zephyr_aliases header)
  foreach(alias IN LISTS ARGN)
    is31sim_header_aliases(zephyr zephyr/${header} ${alias} zephyr/${alias})
  endforeach()
endfunction()
file(GLOB_RECURSE headers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/include/zephyr include/*.h)
foreach(header IN LISTS headers)
  is31sim_header_aliases(zephyr zephyr/${header} ${header})
endforeach()
is31sim_zephyr_aliases(kernel.h zephyr.h irq.h spinlock.h sys_clock.h)
is31sim_zephyr_aliases(device.h init.h)
is31sim_zephyr_aliases(logging/log.h sys/printk.h)
is31sim_zephyr_aliases(sys/util.h toolchain.h sys/__assert.h sys/check.h)
is31sim_header_aliases(zephyr zephyr/sys/util.h zephyr/types.h)

is31sim_library(overlay COLD FOLDERS devicetree USES is31sim::os)
target_link_libraries(is31sim_overlay PRIVATE PkgConfig::IS31SIM_YAML_CPP)

add_executable(is31sim_devicetree devicetree/tool/main.cpp)
add_executable(is31sim::devicetree ALIAS is31sim_devicetree)
set_target_properties(is31sim_devicetree PROPERTIES EXPORT_NAME devicetree
                      OUTPUT_NAME is31sim-devicetree
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/is31sim)
target_include_directories(is31sim_devicetree PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(is31sim_devicetree PRIVATE is31sim::overlay)
is31sim_warnings(is31sim_devicetree)
set_property(GLOBAL APPEND PROPERTY IS31SIM_LIBRARIES is31sim_devicetree)
