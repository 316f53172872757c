// Ctrl-C and its like end a run in good order.
#pragma once

namespace is31sim::session {

// From now on SIGINT, SIGTERM and SIGHUP stop the simulation, and one more, a second or longer
// after, kills the process. A closed pipe or a file past its size limit only fails the write.
void catch_signals();

bool was_interrupted();

}  // namespace is31sim::session
