// How the adapters find a test's board.
#pragma once

namespace is31sim::session {
class run;
}

namespace is31sim::api {

// That of the is31sim::board that is alive, which this starts. Null if there is none.
session::run* live_run();

// Then this process is a test, and not a simulated program.
bool has_had_board();

}  // namespace is31sim::api
