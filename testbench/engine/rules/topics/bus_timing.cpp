// bus-too-fast, bus-timing
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/i2c/pull_ups.h"
#include "testbench/engine/rules/i2c_limits.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/safe_values.h"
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
  double volts = 0;  // the highest VCC on its bus
};

// A master's timing seldom changes from one transaction to the next, but for the pause between
// them.
bool is_as_good(const model::measured_timing& seen, const model::measured_timing& good) {
  return seen.bus_free >= good.bus_free && seen.clock_period == good.clock_period &&
         seen.low == good.low && seen.high == good.high && seen.start_hold == good.start_hold &&
         seen.start_setup == good.start_setup && seen.stop_setup == good.stop_setup &&
         seen.data_setup == good.data_setup && seen.uncertainty == good.uncertainty;
}

class bus_timing_topic final : public topic {
 public:
  bus_timing_topic(timed_device device, const bus_context& bus, finding_log& log)
      : device_(std::move(device)),
        edges_{bus.rise_time, bus.fall_time},
        pull_up_ohms_(bus.pull_up_ohms),
        log_(log) {}

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool is_probe) override {
    if (!is_probe && !is_as_good(transaction.timing, known_good_) && concerns_device(transaction)) {
      check(transaction);
    }
  }

 private:
  void check(const model::seen_transaction& transaction) {
    const model::measured_timing& timing = transaction.timing;
    if (is_too_fast(timing, device_.limits.max_hz)) {
      log_.record("bus-too-fast", device_.about, transaction.end, [&] { return too_fast(timing); });
      return;
    }
    const std::vector<broken_limit> broken = broken_limits(device_.limits, timing, edges_);
    for (const broken_limit& limit : broken) {
      subject about = device_.about;
      about.detail = limit.index;
      log_.record("bus-timing", about, transaction.end, [&] { return outside(limit, timing); });
    }
    if (broken.empty()) {
      known_good_ = timing;
    }
  }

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

  // The rise time is in proportion to both the resistance and the capacitance.
  std::string quicken_rise(const broken_limit& limit, const model::measured_timing& timing) const {
    const double share = model::to_seconds(limit.allowed) / model::to_seconds(limit.measured);
    const double cut_percent = std::ceil(1000 * (1 - share)) / 10;
    if (!pull_up_ohms_) {
      return fmt::format("Cut the pull-up resistance or the bus capacitance by at least {:.1f} %: ",
                         cut_percent);
    }
    const double most_ohms = text::rounded_down(*pull_up_ohms_ * share);
    const double clock_hz = 1 / model::to_seconds(timing.clock_period + timing.uncertainty);
    const double least_ohms =
        text::rounded_up(model::least_pull_up_ohms(device_.volts, std::round(clock_hz)));
    if (most_ohms >= least_ohms) {
      return fmt::format(
          "Use pull-ups of {} to {}, or cut the bus capacitance by at least {:.1f} %: ",
          text::format_ohms(least_ohms), text::format_ohms(most_ohms), cut_percent);
    }
    return fmt::format(
        "Use pull-ups of {}, the least that I2C outputs need drive, and cut the bus "
        "capacitance by at least {:.1f} %: ",
        text::format_ohms(least_ohms),
        std::ceil(1000 * (1 - *pull_up_ohms_ * share / least_ohms)) / 10);
  }

  wording outside(const broken_limit& limit, const model::measured_timing& timing) const {
    return {
        fmt::format("{}, {}, is {}; {} needs {} {}.{} A real chip may misread the transaction.",
                    limit.symbol, limit.meaning, text::format_duration(limit.measured), limit.mode,
                    limit.is_maximum ? "at most" : "at least", text::format_duration(limit.allowed),
                    limit.other_mode_allows_it
                        ? " The other mode would allow that, but not the rest of the timing."
                        : ""),
        (limit.symbol == "tR" ? quicken_rise(limit, timing) : "") + std::string(limit.fix)};
  }

  timed_device device_;
  edge_times edges_;
  std::optional<double> pull_up_ohms_;
  finding_log& log_;
  model::measured_timing known_good_{picoseconds{-1}};  // no transaction's, at first
};

double highest_vcc_on(int bus_index, const rule_context& context) {
  double volts = 0;
  for (const model::chip_core* chip : context.chips) {
    if (chip->setup().bus_index == bus_index) {
      volts = std::max(volts, chip->setup().vcc_volts());
    }
  }
  return volts > 0 ? volts : model::highest_vcc_volts();
}

}  // namespace

topic_ptr watch_bus_timing(const model::chip_core& chip, const rule_context& context,
                           finding_log& log) {
  timed_device device{
      {chip.setup().index, std::nullopt}, std::string(chip.part().name), {chip.part().max_bus_hz}};
  device.volts = highest_vcc_on(chip.setup().bus_index, context);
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
  device.volts = highest_vcc_on(bus_index, context);
  return std::make_unique<bus_timing_topic>(device, bus, log);
}

}  // namespace is31sim::rules
