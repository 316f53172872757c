// Makes a batch's runs: in this process, or spread over workers with the same results.
#pragma once

#include "testbench/session/batch.h"

namespace is31sim::session {

// For sources that have a play(). Throws text::input_error and text::output_error.
void make_runs(batch& runs);

}  // namespace is31sim::session
