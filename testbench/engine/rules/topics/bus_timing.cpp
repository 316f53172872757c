// bus-too-fast, bus-timing
#include <fmt/core.h>

#include <cstring>

#include "testbench/engine/rules/i2c_limits.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

class bus_timing_topic final : public chip_topic {
 public:
  bus_timing_topic(const model::chip_core& chip, const rule_context& context, finding_log& log)
      : chip_topic(chip, log), edges_{context.rise_time, context.fall_time} {}

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool is_probe) override {
    if (is_probe) {
      return;
    }
    const model::measured_timing& timing = transaction.timing;
    // A master's timing seldom changes from one transaction to the next.
    if (std::memcmp(&timing, &known_good_, sizeof timing) == 0) {
      return;
    }
    if (is_too_fast(timing, chip_.part().max_bus_hz)) {
      log_.record("bus-too-fast", this_chip(), transaction.end, [&] { return too_fast(timing); });
      return;
    }
    const std::vector<broken_limit> broken = broken_limits(chip_.part(), timing, edges_);
    for (const broken_limit& limit : broken) {
      log_.record("bus-timing", this_chip(limit.index), transaction.end,
                  [&] { return outside(limit); });
    }
    if (broken.empty()) {
      known_good_ = timing;
    }
  }

 private:
  wording too_fast(const model::measured_timing& timing) const {
    const std::string limit = text::format_hertz(chip_.part().max_bus_hz);
    const std::string clock =
        timing.clock_period.count() > 0
            ? "at " + text::format_hertz(1 / model::to_seconds(timing.clock_period))
            : "with no delay between its edges";
    return {fmt::format("SCL runs {}, and the {} takes at most {}. The model still applies the "
                        "bytes; a real chip may miss or garble them.",
                        clock, chip_.part().name, limit),
            fmt::format("Set the I2C clock to {} or less for this chip.", limit)};
  }

  static wording outside(const broken_limit& limit) {
    return {
        fmt::format("{}, {}, is {}; {} needs {} {}.{} A real chip may misread the transaction.",
                    limit.symbol, limit.meaning, text::format_duration(limit.measured), limit.mode,
                    limit.is_maximum ? "at most" : "at least", text::format_duration(limit.allowed),
                    limit.other_mode_allows_it
                        ? " The other mode would allow that, but not the rest of the timing."
                        : ""),
        std::string(limit.fix)};
  }

  edge_times edges_;
  model::measured_timing known_good_{picoseconds{-1}};  // no transaction's, at first
};

}  // namespace

topic_ptr watch_bus_timing(const model::chip_core& chip, const rule_context& context,
                           finding_log& log) {
  return std::make_unique<bus_timing_topic>(chip, context, log);
}

}  // namespace is31sim::rules
