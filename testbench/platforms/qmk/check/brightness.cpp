#include "testbench/platforms/qmk/check/brightness.h"

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "testbench/platforms/qmk/check/lighting.h"
#include "testbench/support/os/child_process.h"

namespace is31sim::qmk {
namespace {

constexpr double usb_budget_ma = 500;
constexpr int full_value = 255;
constexpr rlim_t most_cpu_seconds = 10;

white_supply measure_here(const keyboard& lit, const board_spec& spec, current_corner current) {
  run_settings settings;
  settings.current = current;
  simulation board(spec, settings);
  lighting lights(lit, board);
  const auto supply_at = [&](int value) {
    lights.show({value, value, value});
    return board.supply().final_ma;
  };
  white_supply found{supply_at(full_value), supply_at(lit.max_brightness),
                     spec.budget_ma.value_or(usb_budget_ma), std::nullopt};
  for (int low = 0, high = full_value; low <= high;) {
    const int middle = (low + high) / 2;
    if (supply_at(middle) <= found.budget_ma) {
      found.safe_max_brightness = middle;
      low = middle + 1;
    } else {
      high = middle - 1;
    }
  }
  return found;
}

}  // namespace

white_supply measure_white(const keyboard& lit, const board_spec& board, current_corner current) {
  const os::child_process process;
  white_supply found;
  if (process.is_child()) {
    const rlimit cpu{most_cpu_seconds, most_cpu_seconds + 1}, no_core{0, 0};
    setrlimit(RLIMIT_CPU, &cpu);
    setrlimit(RLIMIT_CORE, &no_core);
    try {
      found = measure_here(lit, board, current);
    } catch (...) {
      // The run that is reported meets the same, and says why.
    }
    process.send(os::reply_of({reinterpret_cast<const char*>(&found), sizeof found}));
    _exit(0);
  }
  const os::child_process::outcome ended = process.wait();
  if (!ended.reply) {
    throw text::input_error(ended.signal == SIGXCPU ? "its driver never returns"
                                                    : "its driver " + os::describe_end(ended));
  }
  std::memcpy(static_cast<void*>(&found), ended.reply->at(0).text().data(), sizeof found);
  return found;
}

}  // namespace is31sim::qmk
