// led-not-populated, fill-over-empty, low-headroom
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <vector>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

double headroom_needed(const model::chip_core& chip) {
  return chip.part().headroom_volts.in(chip.setup().current);
}

bool is_starved(const model::chip_core& chip, int led) {
  constexpr double rounding = 1e-9;
  return chip.setup().vcc_volts() - chip.load(led).vf_volts < headroom_needed(chip) - rounding;
}

bool is_ill_fitted(const model::chip_core& chip, int led) {
  return !chip.load(led).populated || is_starved(chip, led);
}

// Watches the positions that cannot work, from when they are given brightness.
class load_topic final : public chip_topic {
 public:
  load_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), cells_(chip.part().cell_count()) {
    for (int led = 0; led < chip.part().led_count(); ++led) {
      for (const int cell : model::cells_of(chip.part(), led)) {
        cells_[cell] = {led, is_ill_fitted(chip, led), !chip.load(led).populated};
      }
    }
  }

  interests wants() const override {
    if (std::none_of(cells_.begin(), cells_.end(),
                     [](const cell_state& cell) { return cell.watched; })) {
      return {};
    }
    return {interests::events,
            {register_kind::pwm, register_kind::breath_mode, register_kind::on_off,
             register_kind::update, register_kind::led_control, register_kind::row_current}};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    const register_kind kind = access.target.kind;
    if (access.is_read) {
      return;
    }
    if (kind != register_kind::pwm && kind != register_kind::breath_mode) {
      check_all(access.time);
      return;
    }
    for (int offset = 0; offset < access.count; ++offset) {
      const int index = access.target.index + offset;
      cell_state& cell = cells_[index];
      if (cell.watched) {
        cell.bright = access.values[offset] != 0;
        cell.by_fill = is_fill(access, offset);
        if (cell.bright) {
          check(index, time_of(access, offset));
        }
      }
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    const model::chip_status& status = chip_.status();
    if (clears_registers(event)) {
      for (cell_state& cell : cells_) {
        cell.bright = false;
      }
    } else if (status.scanning != event.before.scanning || status.gcc != event.before.gcc ||
               status.breath_enabled != event.before.breath_enabled ||
               status.outputs_off != event.before.outputs_off ||
               status.rows_left_out != event.before.rows_left_out ||
               event.has(model::chip_event::effects)) {
      check_all(event.time);
    }
  }

  void conclude(verdict& end) const override {
    if (first_fill_) {
      end.add("fill-over-empty", this_chip(), *first_fill_,
              {fmt::format("A fill drives {}, which the board leaves empty but the driver switches "
                           "on. With no LED to take the current, others can glow faintly.",
                           name_leds(chip_, {filled_.begin(), filled_.end()}))},
              static_cast<std::int64_t>(filled_.size()));
    }
    // The board is at fault even if this run happens not to light such an LED.
    for (int led = 0; !starved_led_lit_ && led < chip_.part().led_count(); ++led) {
      if (chip_.load(led).populated && is_starved(chip_, led)) {
        end.add("low-headroom", this_chip(), {}, low_headroom(led));
        return;
      }
    }
  }

 private:
  struct cell_state {
    int led = 0;
    bool watched = false;  // until its LED has been reported
    bool empty = false;
    bool bright = false;
    bool by_fill = false;
    bool fill_noted = false;
  };

  void check_all(picoseconds time) {
    for (int index = 0; index < chip_.part().cell_count(); ++index) {
      if (cells_[index].watched && cells_[index].bright) {
        check(index, time);
      }
    }
  }

  void check(int index, picoseconds time) {
    const int led = cells_[index].led;
    const bool is_filled = cells_[index].empty && cells_[index].by_fill;
    if ((is_filled && cells_[index].fill_noted) || !is_driven(chip_, led) ||
        !drive_is_shown(chip_, led)) {
      return;
    }
    if (is_filled) {
      cells_[index].fill_noted = true;
      filled_.insert(led);
      first_fill_ = first_fill_ ? first_fill_ : onset{time, log_.current_cause()};
      return;
    }
    if (cells_[index].empty) {
      log_.record("led-not-populated", this_chip(), time, [&] {
        return wording{
            fmt::format("{} is lit, but the board has no LED there. The chip drives the "
                        "position and nothing shows.",
                        model::led_name(chip_.part(), led))};
      });
    } else {
      starved_led_lit_ = true;
      log_.record("low-headroom", this_chip(), time, [&] { return low_headroom(led); });
    }
    for (const int cell : model::cells_of(chip_.part(), led)) {
      cells_[cell].watched = false;
    }
  }

  wording low_headroom(int led) const {
    const double vcc = chip_.setup().vcc_volts();
    const double vf = chip_.load(led).vf_volts;
    const double needed = headroom_needed(chip_);
    std::string fix = fmt::format("Use LEDs with a Vf of {:.3g} V or less", vcc - needed);
    if (vf + needed <= chip_.part().max_vcc_volts) {
      fix += fmt::format(", or raise VCC to {:.3g} V or more", vf + needed);
    }
    return {fmt::format("{} has a Vf of {:g} V on a VCC of {:g} V, which leaves {:.0f} mV. "
                        "The {} needs {:.0f} mV to regulate, so a real LED is dimmer than the "
                        "model shows.",
                        model::led_name(chip_.part(), led), vf, vcc, (vcc - vf) * 1e3,
                        chip_.part().name, needed * 1e3),
            fix + "."};
  }

  std::vector<cell_state> cells_;
  bool starved_led_lit_ = false;
  std::set<int> filled_;  // empty positions
  std::optional<onset> first_fill_;
};

}  // namespace

topic_ptr watch_loads(const model::chip_core& chip, const rule_context& /*context*/,
                      finding_log& log) {
  for (int led = 0; led < chip.part().led_count(); ++led) {
    if (is_ill_fitted(chip, led)) {
      return std::make_unique<load_topic>(chip, log);
    }
  }
  return nullptr;
}

}  // namespace is31sim::rules
