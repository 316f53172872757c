#include "testbench/formats/golden/settler.h"

namespace is31sim::report::golden {

bool was_cut_short(const run_result& result) {
  return result.ending == run_ending::time_limit || result.ending == run_ending::interrupted;
}

settler::settler(const model::chip_list& chips, listener settled)
    : settled_{std::move(settled)}, last_{power_on_snapshot(chips)} {}

void settler::finish(const run_result& result) {
  settle_at_end(result);
  if (failure_) {
    std::rethrow_exception(failure_);
  }
}

void settler::hand_on(const snapshot& state) {
  if (failure_ || !first_difference(last_, state)) {
    return;
  }
  try {
    settled_(last_, state);
  } catch (...) {
    failure_ = std::current_exception();
  }
  last_ = state;
}

}  // namespace is31sim::report::golden
