// Ctrl-C and its like end a run in good order.
#pragma once

#include <sys/types.h>

namespace is31sim::session {

// From now on SIGINT, SIGTERM and SIGHUP stop the simulation, and one more, a second or longer
// after, kills the process. A closed pipe or a file past its size limit only fails the write.
void catch_signals();

bool was_interrupted();

// Those signals are handed on to this child too. 0 for none.
void forward_signals_to(pid_t child);

}  // namespace is31sim::session
