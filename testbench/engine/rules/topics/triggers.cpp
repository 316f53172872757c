// write-after-reset, trigger-not-zero
#include <fmt/format.h>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

// No datasheet gives a time. A keyboard that waited less lost its on/off bits.
constexpr picoseconds rest_after_reset = std::chrono::microseconds{200};

class trigger_topic final : public chip_topic {
 public:
  using chip_topic::chip_topic;

  interests wants() const override {
    return {interests::events |
            (reset_at_ ? interests::every_access : interests::every_access_but_pwm_writes)};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (access.is_read) {
      return;
    }
    if (reset_at_) {
      check_rest(access.time - *reset_at_, access.time);
      reset_at_.reset();
      reconsider();
    }
    const register_kind kind = access.target.kind;
    if (access.target.writable && (kind == register_kind::update || kind == register_kind::reset ||
                                   kind == register_kind::breath_update)) {
      check_value(access);
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (event.has(model::chip_event::reset)) {
      reset_at_ = event.time;
      reconsider();
    }
  }

 private:
  void check_rest(picoseconds rest, picoseconds time) {
    if (rest < rest_after_reset) {
      log_.record("write-after-reset", this_chip(), time, [&] {
        return wording{
            fmt::format("The chip is written {} after its reset. No datasheet asks for a wait, and "
                        "the model takes the bytes, but a real keyboard has lost some that way.",
                        text::format_duration(rest))};
      });
    }
  }

  void check_value(const model::register_access& access) {
    const std::uint8_t key = chip_.part().registers.block(access.target.kind).key;
    if (access.values[0] != key) {
      log_.record("trigger-not-zero", this_chip(access.address), access.time, [&] {
        return wording{
            fmt::format("{} is written to {}, where the datasheet has {}. What a real "
                        "chip does with another value is not documented.",
                        model::byte_text(access.values[0]),
                        name_register(chip_, access.page, access.address), model::byte_text(key)),
            fmt::format("Write {}.", command_for(chip_, access.target.kind))};
      });
    }
  }

  std::optional<picoseconds> reset_at_;  // until the next write
};

}  // namespace

topic_ptr watch_triggers(const model::chip_core& chip, const rule_context& /*context*/,
                         finding_log& log) {
  return std::make_unique<trigger_topic>(chip, log);
}

}  // namespace is31sim::rules
