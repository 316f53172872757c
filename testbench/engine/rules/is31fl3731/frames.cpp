// frame-not-cleared, frame-read-while-running, empty-position-on, audio-not-modelled, and
// stale-picture for a frame that is cleared too late
#include <fmt/format.h>

#include <vector>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

class frames_topic final : public chip_topic {
 public:
  frames_topic(const model::chip_core& chip, finding_log& log) : chip_topic(chip, log) {}

  interests wants() const override {
    return {interests::every_access | interests::events | interests::transactions};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    frames_written_ |= !access.is_read && access.target.cell_count > 0;
    if (access.outcome != model::access_outcome::needs_shutdown || !configuration_is_shown(chip_)) {
      return;
    }
    log_.record_unless_probe("frame-read-while-running", this_chip(), access.time, [&] {
      return wording{fmt::format(
          "{} is read while the chip runs, but the datasheet lets frames be read only in software "
          "shutdown. {}",
          name_register(chip_, access.page, access.address),
          chip_.setup().config.readback
              ? "This run gives what was written (readback=on)."
              : "This run gives 0, so a read-modify-write clears the other bits.")};
    });
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (chip_.status().wants_audio && !event.before.wants_audio) {
      log_.record("audio-not-modelled", this_chip(), event.time, [] {
        return wording{
            "The chip is set to follow its audio input, which is not modelled. Audio play shows "
            "page 0 here, and audio modulation changes nothing."};
      });
    }
    if (event.has(model::chip_event::effects)) {
      look_at_frames(event.time);
    }
  }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    if (frames_written_) {
      look_at_frames(transaction.end);
    }
  }

  void conclude(verdict& end) const override {
    if (end.ends_with(undefined_since_)) {
      end.add("frame-not-cleared", this_chip(), *undefined_since_, not_cleared());
    }
    if (end.ends_with(empty_on_since_)) {
      end.add("empty-position-on", this_chip(), *empty_on_since_, empty_on());
    }
  }

 private:
  // Some LEDs of the first frame that has any such.
  struct frame_leds {
    int page = 0;
    std::vector<int> leds;

    void add(int frame, int led) {
      if (leds.empty() || page == frame) {
        page = frame;
        leds.push_back(led);
      }
    }
  };

  void look_at_frames(picoseconds time) {
    frames_written_ = false;
    const bool is_visible = chip_.status().scanning && chip_.history_is_known();
    const unsigned frames = is_visible ? chip_.status().frames_in_use : 0;
    frame_leds undefined;
    frame_leds empty;
    for (int page = 0; frames >> page != 0; ++page) {
      for (int led = 0; (frames >> page & 1U) != 0 && led < chip_.part().led_count(); ++led) {
        const model::cell_settings cell = chip_.cell_on_page(page, led);
        if (chip_.load(led).populated && cell.is_undefined) {
          undefined.add(page, led);
        } else if (!chip_.load(led).populated && cell.on) {
          empty.add(page, led);
        }
      }
    }
    if (undefined.leds.empty() && undefined_since_) {
      end_undefined(time);
    }
    follow(undefined_since_, undefined_, undefined, time);
    follow(empty_on_since_, empty_, empty, time);
  }

  void follow(std::optional<onset>& since, frame_leds& kept, const frame_leds& found,
              picoseconds time) {
    if (found.leds.empty()) {
      since.reset();
      return;
    }
    kept = found;
    if (!since) {
      since = {time, log_.current_cause()};
    }
  }

  void end_undefined(picoseconds time) {
    if (has_lasted(undefined_since_, time)) {
      log_.record_since("frame-not-cleared", this_chip(), *undefined_since_,
                        [&] { return not_cleared(); });
    } else if (time > undefined_since_->time) {
      log_.record_since("stale-picture", this_chip(), *undefined_since_, [&] {
        return wording{
            fmt::format("The chip runs for {} before page {} is cleared. Frames power up "
                        "undefined, which shows as a flash.",
                        text::format_duration(time - undefined_since_->time), undefined_.page),
            "Write the frame's on/off bits and PWM bytes in software shutdown, and wake the chip "
            "last."};
      });
    }
  }

  wording not_cleared() const {
    return {
        fmt::format("The chip shows page {}, where registers of {} are never written. Frames "
                    "power up with anything in them, so what a real chip shows there is "
                    "undefined.",
                    undefined_.page, name_leds(chip_, undefined_.leds))};
  }

  wording empty_on() const {
    return {
        fmt::format("Page {} has {} switched on, where the board has no LED. The datasheet says "
                    "that such a position must be off, or it disturbs the other LEDs.",
                    empty_.page, name_leds(chip_, empty_.leds))};
  }

  bool frames_written_ = false;  // since they were last looked at
  std::optional<onset> undefined_since_, empty_on_since_;
  frame_leds undefined_, empty_;
};

}  // namespace

topic_ptr watch_frames(const model::chip_core& chip, const rule_context& /*context*/,
                       finding_log& log) {
  return chip.part().has(model::feature::frames) ? std::make_unique<frames_topic>(chip, log)
                                                 : nullptr;
}

}  // namespace is31sim::rules
