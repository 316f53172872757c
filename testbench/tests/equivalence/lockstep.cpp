#include "testbench/tests/equivalence/lockstep.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <stdexcept>
#include <utility>

#include "models/chips/common/sync_line.h"
#include "testbench/tests/equivalence/pulse_log.h"

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;

struct difference : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void require_same(const char* what, int of_model, int of_reference) {
  if (of_model != of_reference) {
    throw difference(
        fmt::format("{}: the model has {:#x}, the reference {:#x}", what, of_model, of_reference));
  }
}

class lockstep {
 public:
  lockstep(const std::vector<reference::chip_description>& chips, coverage& seen) : seen_(seen) {
    for (reference::chip_description chip : chips) {
      model::chip_setup setup;
      setup.id = chip.id;
      setup.address = model::address_options(model::info(chip.id))[cores_.size()].address;
      chip.address = setup.address;
      setup.index = static_cast<int>(cores_.size());
      setup.config = chip.config;
      setup.corner = chip.corner;
      setup.current = chip.current;
      cores_.push_back(model::make_core(setup));
      cores_.back()->watch(model_logs_.emplace_back());
      cores_.back()->join(wire_);
      plain_.push_back(&board_.add(chip));
      reference_logs_.emplace_back(*plain_.back());
    }
  }

  void play(const action& step) {
    model::chip_core& core = *cores_[step.chip];
    reference::chip& plain = *plain_[step.chip];
    switch (step.what) {
      case action::write:
        write(core, plain, step);
        break;
      case action::read:
        read(core, plain, step);
        break;
      case action::wait:
        wait(step.span);
        break;
      case action::wait_for_slot:
        wait(core.slot_from(now()) ? core.slot_from(now())->start - now() : 0ns);
        break;
      case action::wait_for_event:
        wait(core.next_event() <= now() + step.span ? core.next_event() - now() : 0ns);
        break;
      case action::measure:
        measure(core, plain, step.number);
        break;
      case action::sdb:
        core.set_sdb(now(), step.number != 0);
        plain.set_sdb(step.number != 0);
        break;
      case action::iicrst:
        core.set_iicrst(now(), step.number != 0);
        plain.set_iicrst(step.number != 0);
        break;
      case action::fault:
        core.set_led_fault(now(), step.number, step.new_fault);
        plain.set_fault(step.number, step.new_fault);
        break;
      case action::power_cycle:
        core.power_cycle(now());
        plain.power_cycle();
        break;
    }
    advance_to(now());
    compare_edges();
  }

  picoseconds now() const { return board_.now(); }

 private:
  void advance_to(picoseconds time) {
    advance_and_look(board_, time, reference_logs_);
    for (const auto& core : cores_) {
      core->advance_to(time);
    }
  }

  bool start(model::chip_core& core, reference::chip& plain, bool is_read) {
    const bool acknowledged = core.start(now(), is_read);
    require_same("address acknowledge", acknowledged, plain.start(is_read));
    return acknowledged;
  }

  // The model may take a run of bytes at once; the reference then catches up.
  void write(model::chip_core& core, reference::chip& plain, const action& step) {
    bool acknowledged = start(core, plain, false);
    for (std::size_t next = 0, taken = 0; acknowledged && next < step.bytes.size(); ++next) {
      const picoseconds time = now() + step.span;
      if (next == taken) {
        advance_to(time);
        taken += core.write(time, step.span, &step.bytes[next], step.bytes.size() - next);
      }
      advance_and_look(board_, time, reference_logs_);
      acknowledged = plain.write(step.bytes[next]);
      require_same("data acknowledge", next < taken, acknowledged);
    }
    core.stop(now());
    plain.stop();
  }

  void read(model::chip_core& core, reference::chip& plain, const action& step) {
    const bool acknowledged = start(core, plain, true);
    for (int count = 0; acknowledged && count < step.number; ++count) {
      advance_to(now() + step.span);
      const model::register_kind kind =
          model::describe_register(core.part(), core.status().page, core.pointer()).kind;
      const bool is_result =
          kind == model::register_kind::open_result || kind == model::register_kind::short_result;
      const std::uint8_t value = core.read(now());
      require_same("byte read", value, plain.read());
      seen_.faults_found += value != 0 && is_result ? 1 : 0;
    }
    core.stop(now());
    plain.stop();
  }

  // Each LED's charge by the model less that by the reference, in milliamp seconds.
  std::vector<double> charge_errors(const model::chip_core& core,
                                    const reference::chip& plain) const {
    std::vector<double> errors(core.part().led_count());
    for (int led = 0; led < core.part().led_count(); ++led) {
      errors[led] = core.led_mean_ma(led) * model::to_seconds(now()) - plain.led_charge(led);
    }
    return errors;
  }

  void wait_and_compare_charge(const model::chip_core& core, const reference::chip& plain,
                               picoseconds span, double tolerance) {
    const std::vector<double> before = charge_errors(core, plain);
    advance_to(now() + span);
    const std::vector<double> after = charge_errors(core, plain);
    for (std::size_t led = 0; led < after.size(); ++led) {
      if (!(std::abs(after[led] - before[led]) <= tolerance)) {
        throw difference(fmt::format("the charge of LED {} is off by {} mAs, and may be by {}", led,
                                     after[led] - before[led], tolerance));
      }
    }
  }

  // The model spreads a pulse over its frame. That moves one pulse at each end of a wait, and up to
  // one for each ramp of a breath or change of frame.
  void wait(picoseconds span) {
    const model::chip_core& core = *cores_.front();
    const model::chip_setup& setup = core.setup();
    const picoseconds longest_slot = std::max(longest_slot_, core.timing().slot());
    const double full_pulse = reference::full_scale_ma(setup.id, setup.config, setup.current) *
                              model::cells_of(core.part(), 0).count *
                              model::to_seconds(longest_slot);
    const picoseconds ramp =
        core.part().has(model::feature::frames) ? 11ms : 128 * core.timing().breath_tick;
    const auto ramps = core.is_breathing() ? span / ramp : 0;
    wait_and_compare_charge(core, *plain_.front(), span, full_pulse * (2 + ramps));
  }

  // Over whole frames of a steady picture nothing is spread, and the charges are equal.
  void measure(const model::chip_core& core, const reference::chip& plain, int frames) {
    advance_to(now() + 2 * std::max(longest_slot_, core.timing().slot()));
    if (!core.is_breathing()) {
      wait_and_compare_charge(core, plain, core.timing().frame() * frames, 1e-9);
      ++seen_.exact_charges;
    }
  }

  void compare_edges() {
    for (std::size_t chip = 0; chip < cores_.size(); ++chip) {
      const model::chip_core& core = *cores_[chip];
      model_logs_[chip].before_change(core, now());
      const std::vector<pulse> pulses = model_logs_[chip].take(now());
      const std::string text = compare_pulses(pulses, reference_logs_[chip].take(now()));
      if (!text.empty()) {
        throw difference(fmt::format("chip {}: {}", chip, text));
      }
      require_same("INTB", core.status().intb, plain_[chip]->intb());
      require_same("quiescent nanoamps", std::lround(1e6 * core.supply_at(now()).quiescent_ma),
                   std::lround(1e6 * plain_[chip]->quiescent_ma()));
      longest_slot_ = std::max(longest_slot_, core.timing().slot());
      count(core, pulses);
      seen_.pulses_cut += std::exchange(model_logs_[chip].pulses_cut, 0);
    }
  }

  void count(const model::chip_core& core, const std::vector<pulse>& pulses) {
    seen_.pulses += pulses.size();
    seen_.slave_pulses += core.status().sync == model::sync_role::slave ? pulses.size() : 0;
    seen_.breathing_pulses += core.is_breathing() ? pulses.size() : 0;
    seen_.sleeps += core.status().asleep ? 1 : 0;
    seen_.pulses_of_fewer_rows += core.status().rows_left_out > 0 ? pulses.size() : 0;
    seen_.breath_ends += core.status().interrupt_flags >> 2 != 0 ? 1 : 0;
    seen_.intb_edges += std::count_if(pulses.begin(), pulses.end(), [](const pulse& one) {
      return one.line == pulse::intb_line;
    });
  }

  coverage& seen_;
  model::sync_line wire_;
  std::deque<model_log> model_logs_;
  std::vector<std::unique_ptr<model::chip_core>> cores_;
  reference::board board_;
  std::vector<reference::chip*> plain_;
  std::vector<reference_log> reference_logs_;
  picoseconds longest_slot_{0};
};

}  // namespace

std::string first_difference(const std::vector<reference::chip_description>& chips,
                             const std::vector<action>& traffic, coverage& seen) {
  lockstep both(chips, seen);
  std::string story;
  try {
    for (const action& step : traffic) {
      story += fmt::format("{:>15} {:.90}\n", both.now().count(), to_string(step));
      both.play(step);
    }
  } catch (const difference& found) {
    return story + found.what();
  }
  return {};
}

}  // namespace is31sim::tests
