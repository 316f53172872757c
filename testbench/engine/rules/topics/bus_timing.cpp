// bus-too-fast, bus-timing
#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "testbench/engine/rules/i2c_limits.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

// Whatever is held to the limits: a chip, or a switch.
struct timed_device {
  subject about;
  std::string name;  // its part's
  bus_limits limits;
  // A chip's topic hears only its own transactions. A switch's picks out those that it passes on.
  std::optional<int> address = {};
  model::chip_set chips_behind = 0;
};

class bus_timing_topic final : public topic {
 public:
  bus_timing_topic(timed_device device, const bus_context& bus, finding_log& log)
      : device_(std::move(device)), edges_{bus.rise_time, bus.fall_time}, log_(log) {}

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool is_probe) override {
    if (is_probe || !concerns_device(transaction)) {
      return;
    }
    const model::measured_timing& timing = transaction.timing;
    // A master's timing seldom changes from one transaction to the next.
    if (std::memcmp(&timing, &known_good_, sizeof timing) == 0) {
      return;
    }
    if (is_too_fast(timing, device_.limits.max_hz)) {
      log_.record("bus-too-fast", device_.about, transaction.end, [&] { return too_fast(timing); });
      return;
    }
    const std::vector<broken_limit> broken = broken_limits(device_.limits, timing, edges_);
    for (const broken_limit& limit : broken) {
      subject about = device_.about;
      about.detail = limit.index;
      log_.record("bus-timing", about, transaction.end, [&] { return outside(limit); });
    }
    if (broken.empty()) {
      known_good_ = timing;
    }
  }

 private:
  bool concerns_device(const model::seen_transaction& transaction) const {
    return !device_.address || (transaction.chips() & device_.chips_behind) != 0 ||
           std::any_of(transaction.messages.begin(), transaction.messages.end(),
                       [&](const auto& message) { return message.address == device_.address; });
  }

  wording too_fast(const model::measured_timing& timing) const {
    const std::string limit = text::format_hertz(device_.limits.max_hz);
    const std::string clock =
        timing.clock_period.count() > 0
            ? "at " + text::format_hertz(1 / model::to_seconds(timing.clock_period))
            : "with no delay between its edges";
    return {fmt::format("SCL runs {}, and the {} takes at most {}. The model still applies the "
                        "bytes; a real chip may miss or garble them.",
                        clock, device_.name, limit),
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

  timed_device device_;
  edge_times edges_;
  finding_log& log_;
  model::measured_timing known_good_{picoseconds{-1}};  // no transaction's, at first
};

}  // namespace

topic_ptr watch_bus_timing(const model::chip_core& chip, const rule_context& context,
                           finding_log& log) {
  const timed_device device{
      {chip.setup().index, std::nullopt}, std::string(chip.part().name), {chip.part().max_bus_hz}};
  return std::make_unique<bus_timing_topic>(device, context.buses[chip.setup().bus_index], log);
}

topic_ptr watch_switch_timing(int bus_index, const switch_context& watched,
                              const rule_context& context, finding_log& log) {
  const bus_context& bus = context.buses[bus_index];
  timed_device device{at_address(watched.address, bus.number),
                      fmt::format("{} ({})", watched.part, watched.name),
                      {watched.max_bus_hz, watched.shortest_high},
                      watched.address};
  for (std::size_t chip = 0; chip < context.routes.size(); ++chip) {
    for (const hop& each : context.routes[chip]) {
      device.chips_behind |= each.switch_name == watched.name ? model::only_chip(chip) : 0;
    }
  }
  return std::make_unique<bus_timing_topic>(device, bus, log);
}

}  // namespace is31sim::rules
