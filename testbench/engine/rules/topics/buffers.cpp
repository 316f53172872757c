// update-missing
#include <fmt/core.h>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

class buffer_topic final : public chip_topic {
 public:
  buffer_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log) {}

  interests wants() const override {
    return {interests::events | interests::transactions,
            {register_kind::pwm, register_kind::led_control, register_kind::update}};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (access.is_read) {
      return;
    }
    if (access.target.kind == register_kind::update) {
      first_waiting_.reset();
    } else if (!first_waiting_ && is_waiting(access.target.index)) {
      first_waiting_ = onsets_.at(access.time);
    }
  }

  // A change that is written back before any update leaves nothing waiting.
  void on_transaction(const model::seen_transaction& /*transaction*/, bool /*is_probe*/) override {
    for (int output = 0; first_waiting_ && output < chip_.part().led_count(); ++output) {
      if (is_waiting(output)) {
        return;
      }
    }
    first_waiting_.reset();
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (clears_registers(event)) {
      first_waiting_.reset();
    }
  }

  void conclude(verdict& end) const override {
    std::vector<int> outputs;
    for (int output = 0; output < chip_.part().led_count(); ++output) {
      if (is_waiting(output)) {
        outputs.push_back(output);
      }
    }
    if (!outputs.empty() && end.ends_with(first_waiting_)) {
      end.add("update-missing", this_chip(), *first_waiting_,
              {fmt::format("New settings are written for {}, but {} never follows. They stay in "
                           "the chip's buffer, and the outputs keep the old ones.",
                           name_leds(chip_, outputs), address_of(chip_, register_kind::update)),
               fmt::format("Write {} after changing PWM or control registers.",
                           command_for(chip_, register_kind::update))});
    }
  }

 private:
  bool is_waiting(int output) const { return !(chip_.buffered_cell(output) == chip_.cell(output)); }

  onset_sampler onsets_;
  std::optional<onset> first_waiting_;  // since the buffer last matched the outputs
};

}  // namespace

topic_ptr watch_buffers(const model::chip_core& chip, const rule_context& /*context*/,
                        finding_log& log) {
  return chip.part().has(register_kind::update) ? std::make_unique<buffer_topic>(chip, log)
                                                : nullptr;
}

}  // namespace is31sim::rules
