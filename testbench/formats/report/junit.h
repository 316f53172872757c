#pragma once

#include "testbench/engine/simulation/run_result.h"
#include "testbench/support/os/output_file.h"
#include "testbench/support/os/spool.h"

namespace is31sim::report {

// One run as a <testsuite> element.
os::spool junit_suite(const run_result& result);

// The whole file, around the suites of one or more runs, joined.
void write_junit_document(const os::spool& suites, os::output_file& file);

}  // namespace is31sim::report
