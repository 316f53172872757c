find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_test(NAME layout.parts_stay_in_their_folders
         COMMAND Python3::Interpreter part_names_test.py $<TARGET_FILE:is31sim> ${PROJECT_SOURCE_DIR}
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(layout.parts_stay_in_their_folders PROPERTIES LABELS layout)
