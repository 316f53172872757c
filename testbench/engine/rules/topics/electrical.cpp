// electrical-limit, pin-undriven
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/i2c/pull_ups.h"
#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/thresholds.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

constexpr picoseconds fast_mode_clock = std::chrono::nanoseconds{2500};

class rext_topic final : public chip_topic {
 public:
  using chip_topic::chip_topic;

  interests wants() const override { return {}; }

  void conclude(verdict& end) const override {
    const model::part_info& part = chip_.part();
    const std::string least = text::format_ohms(part.min_rext_ohms);
    end.add("electrical-limit", this_chip(), {},
            {fmt::format("REXT is {}, and the {} allows no less than {}. The model gives {} at "
                         "full scale; a real chip may not, and may be damaged.",
                         text::format_ohms(chip_.setup().rext_ohms()), part.name, least,
                         text::format_milliamps(chip_.setup().full_scale_ma())),
             fmt::format("Fit a REXT of {} or more.", least)});
  }
};

// A small REXT is sound for as long as the global current or the scaling makes up for it.
class cell_current_topic final : public chip_topic {
 public:
  using chip_topic::chip_topic;

  interests wants() const override { return {interests::outputs}; }

  void on_output(const model::chip_core& /*chip*/, const model::output_change& change) override {
    const model::part_info& part = chip_.part();
    const double unscaled = chip_.setup().full_scale_ma() * chip_.status().gcc / 256;
    const double limit = highest_cell_ma(part);
    for (int cell = 0; !reported_ && unscaled > limit && cell < part.cell_count(); ++cell) {
      const double milliamps = unscaled * chip_.cell(cell).scale / part.scale_steps;
      const std::optional<int> led = model::led_of(part, cell);
      if (milliamps > limit && led && chip_.load(*led).populated && is_driven(chip_, *led) &&
          drive_is_shown(chip_, *led)) {
        reported_ = true;
        log_.record("electrical-limit", this_chip(), log_.transaction_begin_or(change.first),
                    [&] { return too_much(milliamps); });
      }
    }
  }

 private:
  wording too_much(double milliamps) const {
    const model::part_info& part = chip_.part();
    const double limit = highest_cell_ma(part);
    const double rext = chip_.setup().rext_ohms();
    const int gcc = chip_.status().gcc;
    return {fmt::format("With a REXT of {} and GCC {}, LEDs get pulses of {}. The range of the {} "
                        "ends at {:.3g} mA; beyond it a real chip may not regulate, and it or the "
                        "LEDs may be damaged.",
                        text::format_ohms(rext), gcc, text::format_milliamps(milliamps), part.name,
                        limit),
            fmt::format("Keep GCC at {} or less, or fit a REXT of {} or more.",
                        static_cast<int>(gcc * limit / milliamps),
                        text::format_ohms(std::ceil(rext * milliamps / limit / 100) * 100))};
  }

  bool reported_ = false;
};

class pull_up_topic final : public topic {
 public:
  pull_up_topic(int bus_number, double ohms, double volts)
      : bus_number_(bus_number), ohms_(ohms), volts_(volts) {}

  interests wants() const override { return {interests::transactions}; }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    const model::measured_timing& timing = transaction.timing;
    if (timing.clock_period != model::never) {
      shortest_clock_ = std::min(shortest_clock_, timing.clock_period + timing.uncertainty);
    }
  }

  void conclude(verdict& end) const override {
    const bool is_slow = shortest_clock_ >= fast_mode_clock && shortest_clock_ != model::never;
    const double limit = is_slow ? model::fast_mode_sink_ma : model::fast_mode_plus_sink_ma;
    const double millivolts = 1000 * (volts_ - model::low_level_volts);
    if (millivolts / ohms_ > limit) {
      end.add("electrical-limit", {std::nullopt, std::nullopt, 0, bus_number_}, {},
              {fmt::format("A pull-up of {} to {:g} V puts {:.3g} mA into SDA and SCL of bus {}. "
                           "I2C outputs need only sink {:g} mA {} 400 kHz, so a 0 may not be read "
                           "as one.",
                           text::format_ohms(ohms_), volts_, millivolts / ohms_, bus_number_, limit,
                           is_slow ? "up to" : "above"),
               fmt::format("Fit pull-ups of {} or more.",
                           text::format_ohms(std::ceil(millivolts / limit / 10) * 10))});
    }
  }

 private:
  int bus_number_;
  double ohms_, volts_;
  picoseconds shortest_clock_ = model::never;
};

class control_pin_topic final : public chip_topic {
 public:
  control_pin_topic(const model::chip_core& chip, const firmware_facts& firmware, finding_log& log)
      : chip_topic(chip, log), firmware_(firmware) {}

  interests wants() const override { return {}; }

  void conclude(verdict& end) const override {
    wording words;
    for (const control_pin& pin : firmware_.pins) {
      if (pin.chip == chip_.setup().index && !pin.driven) {
        words.what += fmt::format("{} is wired to pin {}, which the firmware never drives. ",
                                  pin.input, text::printable(pin.gpio));
        words.fix += fmt::format("Make pin {} an output, and drive it {}. ",
                                 text::printable(pin.gpio), pin.input == "SDB" ? "high" : "low");
      }
    }
    if (!words.what.empty() && end.ends_with(onset{})) {
      words.what +=
          "The model lets the chip work, but on a real board such a line floats or follows its "
          "resistor, which can keep the chip dark.";
      words.fix += "If a resistor sets the level, take the pin out of the board's gpio table.";
      end.add("pin-undriven", this_chip(), {}, std::move(words));
    }
  }

 private:
  const firmware_facts& firmware_;
};

}  // namespace

topic_ptr watch_currents(const model::chip_core& chip, const rule_context& /*context*/,
                         finding_log& log) {
  const model::part_info& part = chip.part();
  // Where the datasheet names a least REXT, it allows whatever current that gives.
  if (part.min_rext_ohms > 0) {
    return chip.setup().rext_ohms() < part.min_rext_ohms ? std::make_unique<rext_topic>(chip, log)
                                                         : nullptr;
  }
  return chip.setup().full_scale_ma() > highest_cell_ma(part)
             ? std::make_unique<cell_current_topic>(chip, log)
             : nullptr;
}

// The board does not say where the resistors go, so the lowest supply gets the benefit of the
// doubt.
topic_ptr watch_pull_up(int bus_index, const rule_context& context) {
  const bus_context& bus = context.buses[bus_index];
  std::optional<double> volts;
  for (const auto* chip : context.chips) {
    if (const model::chip_setup& setup = chip->setup(); setup.bus_index == bus_index) {
      volts = std::min(setup.vcc_volts(), volts.value_or(setup.vcc_volts()));
    }
  }
  return bus.pull_up_ohms && volts
             ? std::make_unique<pull_up_topic>(bus.number, *bus.pull_up_ohms, *volts)
             : nullptr;
}

topic_ptr watch_control_pins(const model::chip_core& chip, const rule_context& context,
                             finding_log& log) {
  return context.whole_program ? std::make_unique<control_pin_topic>(chip, context.firmware, log)
                               : nullptr;
}

}  // namespace is31sim::rules
