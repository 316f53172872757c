is31sim_library(linux COLD USES is31sim::session)

# Loaded into the user's programs, so it needs only the C library, and never a sanitizer's runtime.
file(GLOB sources CONFIGURE_DEPENDS preload/*.c)
add_library(is31sim_preload MODULE ${sources})
set_target_properties(is31sim_preload PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/is31sim)
target_include_directories(is31sim_preload PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(is31sim_preload PRIVATE _GNU_SOURCE)
# The C library's headers say that paths are never null, and programs pass null all the same.
target_compile_options(is31sim_preload PRIVATE -U_FORTIFY_SOURCE -fno-sanitize=all
                       -fno-delete-null-pointer-checks)
target_link_options(is31sim_preload PRIVATE -fno-sanitize=all)
target_link_libraries(is31sim_preload PRIVATE ${CMAKE_DL_LIBS})
is31sim_warnings(is31sim_preload)
add_dependencies(is31sim_linux is31sim_preload)
