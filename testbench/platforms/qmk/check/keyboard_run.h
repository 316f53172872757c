// One keyboard as a source of traffic, with all that QMK adds to the result.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "testbench/platforms/qmk/check/brightness.h"
#include "testbench/session/run.h"

namespace is31sim::qmk {

struct keyboard_run {
  std::shared_ptr<const keyboard> checked;
  white_supply white;
  session::traffic_source source;
};

// Gives the traffic of the keyboard's real firmware, to run in place of the colours.
using firmware_maker = std::function<session::traffic_source(const keyboard&)>;

// `firmware` may be empty. Throws text::input_error and text::output_error.
keyboard_run prepare_run(keyboard_settings settings, const session::common_options& options,
                         const firmware_maker& firmware);

}  // namespace is31sim::qmk
