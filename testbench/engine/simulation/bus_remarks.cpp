#include "testbench/engine/simulation/bus_remarks.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/engine/rules/i2c_limits.h"
#include "testbench/engine/simulation/wiring_for_rules.h"
#include "testbench/support/text/strings.h"

namespace is31sim {

void remark_on_shared_bus(run_result& result, const std::set<int>& controllers_used) {
  if (result.buses.size() > 1 || controllers_used.size() < 2) {
    return;
  }
  std::vector<std::string> numbers;
  std::transform(controllers_used.begin(), controllers_used.end(), std::back_inserter(numbers),
                 [](int number) { return std::to_string(number); });
  result.remarks.push_back(fmt::format(
      "The program used I2C buses {}, and the board's one bus served them all. To keep them "
      "apart, give each chip its bus, as in bus={}.",
      text::list_of({numbers.begin(), numbers.end()}, "and"), numbers.back()));
}

void remark_on_slow_rises(run_result& result) {
  const bool breaks_timing =
      std::any_of(result.findings.begin(), result.findings.end(), [](const finding_result& each) {
        return each.finding.broken->name == "bus-timing" ||
               each.finding.broken->name == "bus-too-fast";
      });
  for (const bus_result& bus : result.buses) {
    const auto remark = rules::remark_on_slow_rise(rise_time_of(bus.spec));
    if (remark && !breaks_timing && bus.traffic.transactions > bus.traffic.other_transactions) {
      result.remarks.push_back(
          (result.buses.size() > 1 ? fmt::format("Bus {}: ", bus.spec.number) : "") + *remark);
    }
  }
}

}  // namespace is31sim
