is31sim_library(report FOLDERS . html USES is31sim::simulation is31sim::text)
target_link_libraries(is31sim_report PRIVATE fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The scripts are joined into one, in this order.
set(style page/theme.css page/findings.css page/board.css page/timeline.css)
set(script page/format.js page/run.js page/player.js page/stage.js page/inspector.js
           page/chart.js page/transactions.js page/cards.js page/main.js)
string(JOIN , style_list ${style})
string(JOIN , script_list ${script})
set(assets ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
add_custom_command(OUTPUT ${assets}
                   COMMAND ${CMAKE_COMMAND} -DMARKUP=page/page.html -DSTYLE=${style_list}
                           -DSCRIPT=${script_list} -DOUTPUT=${assets} -P embed_page.cmake
                   DEPENDS embed_page.cmake page/page.html ${style} ${script}
                   WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
                   COMMENT "Embedding the HTML report's page" VERBATIM)
target_sources(is31sim_report PRIVATE ${assets})
