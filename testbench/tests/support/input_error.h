#pragma once

#include <string>

#include "testbench/support/text/errors.h"

namespace is31sim::tests {

// The message of the text::input_error that `work` throws, or "accepted".
template <typename Work>
std::string refusal_of(Work work) {
  try {
    work();
  } catch (const text::input_error& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace is31sim::tests
