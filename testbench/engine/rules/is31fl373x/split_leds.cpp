// led-split
#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

enum class split { none, switches, modes, pwm };

class split_topic final : public chip_topic {
 public:
  split_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log),
        onsets_(log),
        led_bit_of_(chip.part().cell_count()),
        cells_(chip.part().cell_count()),
        split_since_(chip.part().led_count()) {
    for (int led = 0; led < chip.part().led_count(); ++led) {
      cells_of_.push_back(model::cells_of(chip.part(), led));
      for (const int cell : cells_of_.back()) {
        led_bit_of_[cell] = std::uint64_t{1} << led;
      }
    }
    read_cells(0, chip_.part().cell_count());
  }

  interests wants() const override {
    return {interests::events | interests::transactions,
            {register_kind::pwm, register_kind::on_off, register_kind::breath_mode}};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (access.is_read) {
      return;
    }
    const int index = access.target.index;
    if (access.target.kind == register_kind::pwm) {
      for (int offset = 0; offset < access.count; ++offset) {
        const bool changed = access.values[offset] != access.before[offset];
        touched_ |= changed ? led_bit_of_[index + offset] : 0;
        cells_[index + offset].pwm = access.values[offset];
      }
    } else {
      read_cells(index, access.target.cell_count);
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (clears_registers(event)) {
      read_cells(0, chip_.part().cell_count());
      std::fill(split_since_.begin(), split_since_.end(), std::nullopt);
    }
  }

  // Inside a burst nearly every LED is split for a moment, so only what one leaves is looked at.
  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    for (int led = 0; touched_ != 0; ++led, touched_ >>= 1U) {
      if ((touched_ & 1U) == 0) {
        continue;
      }
      if (split_of(led) == split::none) {
        split_since_[led].reset();
      } else if (!split_since_[led]) {
        split_since_[led] = onsets_.at(transaction.end);
      }
    }
  }

  void conclude(verdict& end) const override {
    std::vector<int> leds;
    for (int led = 0; led < chip_.part().led_count(); ++led) {
      if (end.ends_with(split_since_[led]) && is_driven(chip_, led) && matters(led)) {
        leds.push_back(led);
      }
    }
    if (leds.empty()) {
      return;
    }
    std::stable_sort(leds.begin(), leds.end(), [&](int left, int right) {
      return split_since_[left]->time < split_since_[right]->time;
    });
    end.add("led-split", this_chip(), *split_since_[leds.front()], describe(leds),
            static_cast<std::int64_t>(leds.size()));
  }

 private:
  void read_cells(int first, int count) {
    for (int cell = first; cell < first + count; ++cell) {
      cells_[cell] = chip_.cell(cell);
      touched_ |= led_bit_of_[cell];
    }
  }

  // A driver that spreads a fine level over the cells passes through 1, 0, 0, 0 and 2, 1, 1, 1.
  split split_of(int led) const {
    const model::cell_settings& first = cells_[cells_of_[led].cells[0]];
    bool switches_differ = false;
    bool modes_differ = false;
    int cells_with_pwm = 0;
    int pwm_sum = 0;
    for (const int index : cells_of_[led]) {
      const model::cell_settings& cell = cells_[index];
      switches_differ |= cell.on != first.on;
      modes_differ |= cell.engine != first.engine;
      cells_with_pwm += cell.pwm > 0 ? 1 : 0;
      pwm_sum += cell.pwm;
    }
    if (switches_differ || modes_differ) {
      return switches_differ ? split::switches : split::modes;
    }
    return cells_with_pwm == 1 && pwm_sum > 1 ? split::pwm : split::none;
  }

  bool matters(int led) const {
    const model::cell_list& cells = cells_of_[led];
    const auto all_shown = [&](bool (*is_shown)(const model::chip_core&, int)) {
      return std::all_of(cells.begin(), cells.end(),
                         [&](int cell) { return is_shown(chip_, cell); });
    };
    if (!drive_is_shown(chip_, led) || !chip_.load(led).populated) {
      return false;
    }
    const split kind = split_of(led);
    if (kind == split::pwm) {
      const bool breathes = cells_[cells.cells[0]].engine != 0 && chip_.status().breath_enabled;
      return !breathes && all_shown(pwm_is_shown);
    }
    return kind == split::switches || (kind == split::modes && all_shown(mode_is_shown));
  }

  wording describe(const std::vector<int>& leds) const {
    const int led = leds.front();
    const auto& at = cells_of_[led].cells;
    const std::string name = model::led_name(chip_.part(), led);
    const auto place = [&](register_kind kind, int nth) {
      return chip_.part().registers.place_of(kind, at[nth]);
    };
    const auto all_four = [&](register_kind kind) {
      return fmt::format("{}, {}, {} and {}", place(kind, 0).address_text(),
                         place(kind, 1).address_text(), place(kind, 2).address_text(),
                         place(kind, 3).text());
    };
    wording words;
    if (split_of(led) == split::pwm) {
      words = {fmt::format("Only one of the four PWM bytes of {} is set. The LED's current is the "
                           "sum of its four cells, so it gets a quarter of what the value means.",
                           name),
               fmt::format("Write the value to all four: {}.", all_four(register_kind::pwm))};
    } else if (split_of(led) == split::modes) {
      words = {
          fmt::format("The four cells of {} have different breath modes, so only a part of "
                      "its current follows the engine.",
                      name),
          fmt::format("Write the mode to all four: {}.", all_four(register_kind::breath_mode))};
    } else {
      words = {
          fmt::format("Only some of the four on/off bits of {} are set. The LED's current is "
                      "the sum of its four cells, so it gets only a part of it.",
                      name),
          fmt::format("Set the bits {:02X}h in both {} and {}.",
                      place(register_kind::on_off, 0).bits | place(register_kind::on_off, 1).bits,
                      place(register_kind::on_off, 0).address_text(),
                      place(register_kind::on_off, 3).text())};
    }
    if (leds.size() > 1) {
      words.what +=
          fmt::format(" Also split: {}.", name_leds(chip_, {leds.begin() + 1, leds.end()}));
    }
    return words;
  }

  onset_sampler onsets_;
  std::vector<model::cell_list> cells_of_;
  std::vector<std::uint64_t> led_bit_of_;
  std::vector<model::cell_settings> cells_;  // a copy, to spare virtual calls
  std::uint64_t touched_ = 0;                // LEDs, in this transaction
  std::vector<std::optional<onset>> split_since_;
};

}  // namespace

topic_ptr watch_split_leds(const model::chip_core& chip, const rule_context& /*context*/,
                           finding_log& log) {
  const bool has_quads = model::cells_of(chip.part(), 0).count == 4;
  return has_quads ? std::make_unique<split_topic>(chip, log) : nullptr;
}

}  // namespace is31sim::rules
