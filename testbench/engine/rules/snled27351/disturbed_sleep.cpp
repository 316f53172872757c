// sleep-disturbed
#include <fmt/format.h>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

class disturbed_sleep_topic final : public chip_topic {
 public:
  using chip_topic::chip_topic;

  interests wants() const override { return {interests::events | interests::transactions}; }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (event.before.sdb != chip_.status().sdb || clears_registers(event)) {
      end_waking(event.time);
    } else if (event.before.asleep && !chip_.status().asleep) {
      woken_ = {event.time, log_.current_cause()};
    }
  }

  // Only the chip's own transactions come here, and one of those is meant to wake it.
  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    end_waking(transaction.begin);
  }

  void conclude(verdict& end) const override {
    if (end.ends_with(woken_)) {
      end.add("sleep-disturbed", this_chip(), *woken_, describe());
    }
  }

 private:
  void end_waking(picoseconds time) {
    if (has_lasted(woken_, time)) {
      log_.record_since("sleep-disturbed", this_chip(), *woken_, [&] { return describe(); });
    }
    woken_.reset();
  }

  wording describe() const {
    return {
        fmt::format("Traffic to another device wakes the sleeping chip, as any edge of SCL does. "
                    "It is left in software shutdown, where it draws about {}.",
                    text::format_milliamps(chip_.part().shutdown_ma.typical))};
  }

  std::optional<onset> woken_;
};

}  // namespace

topic_ptr watch_disturbed_sleep(const model::chip_core& chip, const rule_context& /*context*/,
                                finding_log& log) {
  return chip.part().has(model::feature::sleep) ? std::make_unique<disturbed_sleep_topic>(chip, log)
                                                : nullptr;
}

}  // namespace is31sim::rules
