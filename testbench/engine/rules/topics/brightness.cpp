// never-enabled, led-switched-off
#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/darkness.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

class brightness_topic final : public chip_topic {
 public:
  brightness_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), awaits_brightness_(chip.part().cell_count()) {
    start_afresh();
  }

  interests wants() const override {
    interests wanted{
        interests::events | interests::only_if(!ever_.all_bright, interests::transactions),
        {register_kind::breath_mode, register_kind::on_off, register_kind::led_control,
         register_kind::configuration, register_kind::global_current}};
    if (leds_awaiting_ > 0) {
      wanted.registers.push_back(register_kind::pwm);
    }
    return wanted;
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (access.is_read) {
      return;
    }
    const int index = access.target.index;
    switch (access.target.kind) {
      case register_kind::pwm:
        note_pwm(access);
        break;
      case register_kind::breath_mode:
        if (awaits_brightness_[index] != 0 && chip_.cell(index).engine != 0) {
          give_brightness(index, access.time);
        }
        break;
      case register_kind::on_off:
      case register_kind::led_control:
        note_switches(access.page, index, access.target.cell_count);
        break;
      default:
        note_status();
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    // What was set up and reset away before anything lit says nothing for the set-up that follows.
    if (event.has(model::chip_event::reset) && !event.has(model::chip_event::power_cycle) &&
        !chip_.first_light()) {
      start_afresh();
      reconsider();
    }
    note_status();
  }

  void on_transaction(const model::seen_transaction& /*transaction*/, bool /*is_probe*/) override {
    if (all_have_brightness()) {
      ever_.all_bright = true;
      reconsider();
    }
  }

  void conclude(verdict& end) const override {
    if (!was_enabled() && end.ends_with(first_given_)) {
      end.add("never-enabled", this_chip(), *first_given_, not_enabled());
    }
    if (chip_.part().how_to.led_on != nullptr) {
      conclude_switches(end);
    }
  }

 private:
  struct led_state {
    std::optional<onset> given;  // its first brightness
    bool switched_on = false;    // ever
  };
  // In a late capture, a register not yet shown when brightness is given counts as rightly set.
  struct chip_history {
    bool enabled = false;
    bool ran = false;
    bool had_current = false;
    bool all_bright = false;  // every LED at once, which a chase across them is not
  };

  bool was_enabled() const { return ever_.ran && ever_.had_current; }

  void start_afresh() {
    leds_.assign(chip_.part().led_count(), {});
    leds_awaiting_ = chip_.part().led_count();
    for (int led = 0; led < chip_.part().led_count(); ++led) {
      for (const int cell : model::cells_of(chip_.part(), led)) {
        awaits_brightness_[cell] = 0xff;
      }
    }
    // Brightness that the chip was never enabled for still counts, unless it is enabled later.
    if (was_enabled()) {
      first_given_.reset();
    }
    ever_ = {};
  }

  void note_status() {
    const model::chip_status& status = chip_.status();
    if (!ever_.ran && configuration_is_shown(chip_)) {
      ever_.enabled |= status.enabled;
      ever_.ran = status.state == power_state::running;
    }
    ever_.had_current = ever_.had_current || (status.gcc > 0 && global_current_is_shown(chip_));
  }

  void note_pwm(const model::register_access& access) {
    const std::uint8_t* awaits = &awaits_brightness_[access.target.index];
    unsigned any_first_brightness = 0;
    for (int offset = 0; offset < access.count; ++offset) {
      any_first_brightness |= access.values[offset] & awaits[offset];
    }
    for (int offset = 0; any_first_brightness != 0 && offset < access.count; ++offset) {
      if ((access.values[offset] & awaits[offset]) != 0) {
        give_brightness(access.target.index + offset, time_of(access, offset));
      }
    }
  }

  void give_brightness(int cell, picoseconds time) {
    const int led = *model::led_of(chip_.part(), cell);
    led_state& own = leds_[led];
    for (const int each : model::cells_of(chip_.part(), led)) {
      awaits_brightness_[each] = 0;
      own.switched_on |= !switch_is_shown(chip_, each);
    }
    if (--leds_awaiting_ == 0) {
      reconsider();
    }
    const bool may_need_site = !first_given_ || !own.switched_on;
    own.given = {time, may_need_site ? log_.current_cause() : cause{}};
    if (!first_given_) {
      first_given_ = own.given;
      note_status();
      ever_.ran |= !configuration_is_shown(chip_);
      ever_.had_current |= !global_current_is_shown(chip_);
    }
  }

  void note_switches(int page, int first_cell, int count) {
    for (int cell = first_cell; cell < first_cell + count; ++cell) {
      if (!chip_.cell_on_page(page, cell).on) {
        continue;
      }
      if (const auto led = model::led_of(chip_.part(), cell)) {
        leds_[*led].switched_on = true;
      }
    }
  }

  wording not_enabled() const {
    std::vector<wording> causes;
    if (!ever_.ran && !ever_.enabled) {
      causes.push_back({"the chip never leaves software shutdown (SSD stays 0)",
                        std::string{chip_.part().how_to.running}});
    }
    if (!ever_.ran && (ever_.enabled || !chip_.status().sdb)) {
      causes.push_back(
          {"SDB is low, which holds the chip in hardware shutdown", "Drive SDB high."});
    }
    if (!ever_.had_current && chip_.part().has(register_kind::global_current)) {
      causes.push_back(
          {"the global current (GCC) stays 0",
           fmt::format("Write a global current above 0 to {}.",
                       chip_.part().registers.place_of(register_kind::global_current).text())});
    }
    wording words{"LEDs are given brightness, but "};
    for (const wording& cause : causes) {
      const bool is_first = words.fix.empty();
      words.what += (is_first ? "" : ", and ") + cause.what;
      words.fix += (is_first ? "" : " ") + cause.fix;
    }
    words.what += ". They stay dark.";
    return words;
  }

  // Begins at the LED that had none last time, which is most often still so.
  bool all_have_brightness() {
    const int count = chip_.part().led_count();
    for (int looked = 0; looked < count; ++looked, last_dark_ = (last_dark_ + 1) % count) {
      if (!has_brightness(chip_, last_dark_) && chip_.load(last_dark_).populated) {
        return false;
      }
    }
    return true;
  }

  bool draws_with_switches() const {
    return ever_.all_bright && std::any_of(leds_.begin(), leds_.end(),
                                           [](const led_state& led) { return led.switched_on; });
  }

  void conclude_switches(verdict& end) const {
    std::vector<int> dark;
    for (int led = 0; led < chip_.part().led_count(); ++led) {
      if (!leds_[led].switched_on && chip_.load(led).populated && end.ends_with(leds_[led].given)) {
        dark.push_back(led);
      }
    }
    if (dark.empty() || draws_with_switches()) {
      return;
    }
    std::stable_sort(dark.begin(), dark.end(), [&](int left, int right) {
      return leds_[left].given->time < leds_[right].given->time;
    });
    const std::string_view name = chip_.part().how_to.switch_name;
    const bool one = dark.size() == 1;
    end.add("led-switched-off", this_chip(), *leds_[dark.front()].given,
            {fmt::format("{} {} given brightness, but {} never set, so {} dark.",
                         name_leds(chip_, dark), one ? "is" : "are",
                         one ? fmt::format("its {} is", name) : fmt::format("their {}s are", name),
                         one ? "it stays" : "they stay"),
             chip_.part().how_to.led_on(chip_.part(), dark.front())},
            static_cast<std::int64_t>(dark.size()));
  }

  std::vector<led_state> leds_;
  std::vector<std::uint8_t> awaits_brightness_;  // all ones or 0, to mask PWM bytes
  std::optional<onset> first_given_;
  chip_history ever_;
  int leds_awaiting_ = 0;
  int last_dark_ = 0;
};

}  // namespace

topic_ptr watch_brightness(const model::chip_core& chip, const rule_context& /*context*/,
                           finding_log& log) {
  return std::make_unique<brightness_topic>(chip, log);
}

}  // namespace is31sim::rules
