// update-missing
#include <fmt/format.h>

#include <utility>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

// A driver may well prepare its next picture early, and show it on time.
constexpr picoseconds longest_preparation = std::chrono::seconds{1};
constexpr int fewest_brief_losses = 3;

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
      end_wait(access.time, true);
      first_waiting_.reset();
    } else if (!first_waiting_ && is_waiting(access.target.index)) {
      first_waiting_ = onsets_.at(access.time);
    }
  }

  // A change that is written back before any update leaves nothing waiting.
  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    follow_light(transaction.begin);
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
    if (chip_.status().state != power_state::running) {
      end_wait(event.time, true);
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
               fix()});
    }
  }

 private:
  bool is_waiting(int output) const { return !(chip_.buffered_cell(output) == chip_.cell(output)); }

  std::string fix() const {
    return fmt::format("Write {} after changing PWM or control registers.",
                       command_for(chip_, register_kind::update));
  }

  bool would_look_different(int output) const {
    const auto light = [](const model::cell_settings& cell) {
      return cell.on ? cell.pwm * cell.scale : 0;
    };
    return light(chip_.buffered_cell(output)) != light(chip_.cell(output));
  }

  void follow_light(picoseconds time) {
    const bool may_differ = first_waiting_ && chip_.status().state == power_state::running;
    for (int output = 0; may_differ && output < chip_.part().led_count(); ++output) {
      if (would_look_different(output)) {
        if (!unseen_) {
          unseen_ = {{time, first_waiting_->origin}, output};
        }
        return;
      }
    }
    end_wait(time, false);
  }

  // A change that is taken back was never seen, so less time makes it a fault.
  void end_wait(picoseconds time, bool is_excused) {
    brief_losses_ = is_excused ? 0 : brief_losses_ + (unseen_ ? 1 : 0);
    const std::optional<unseen_change> change = std::exchange(unseen_, std::nullopt);
    if (!change) {
      return;
    }
    const picoseconds waited = time - change->since.time;
    if (waited >= (is_excused ? longest_preparation : lasting_time) ||
        brief_losses_ >= fewest_brief_losses) {
      log_.record_since("update-missing", this_chip(), change->since, [&] {
        return wording{
            fmt::format("A new setting for {} waits in the chip's buffer for {} with no write to "
                        "{}{}.",
                        model::led_name(chip_.part(), change->output),
                        text::format_duration(waited), address_of(chip_, register_kind::update),
                        is_excused ? ", and all that time the output keeps the old one"
                                   : ", and is then overwritten. It never shows"),
            fix()};
      });
    }
  }

  struct unseen_change {
    onset since;
    int output;
  };

  onset_sampler onsets_;
  std::optional<unseen_change> unseen_;  // one that would alter the light of a running chip
  int brief_losses_ = 0;                 // since the last update
  std::optional<onset> first_waiting_;   // since the buffer last matched the outputs
};

}  // namespace

topic_ptr watch_buffers(const model::chip_core& chip, const rule_context& /*context*/,
                        finding_log& log) {
  return chip.part().has(register_kind::update) ? std::make_unique<buffer_topic>(chip, log)
                                                : nullptr;
}

}  // namespace is31sim::rules
