// A client of the bus protocol as a source of traffic.
#pragma once

#include "testbench/platforms/serve/server.h"
#include "testbench/session/common_options.h"

namespace is31sim::clients {

// On a board with no chip every address answers, and the report suggests the parts.
session::traffic_source client_source(serve::client wanted, const session::common_options& options);

// Makes each run of `source` end with this too.
void amend_results(session::traffic_source& source, std::function<void(run_result&)> amend);

// Whether a timed step may restart firmware that has ended, whose run must then go on.
bool resets_mcu(const session::common_options& options);

void declare_timeout(session::command_line& line, serve::client& wanted);

}  // namespace is31sim::clients
