#pragma once

#include <string>
#include <string_view>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

// One run as a <testsuite> element.
std::string junit_suite(const run_result& result);

// The whole file, around the suites of one or more runs, joined.
std::string junit_document(std::string_view suites);

}  // namespace is31sim::report
