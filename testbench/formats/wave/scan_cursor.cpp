#include "testbench/formats/wave/scan_cursor.h"

#include <algorithm>

namespace is31sim::wave {
namespace {

nanoamps to_nanoamps(double milliamps) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround() is a call
  return static_cast<nanoamps>(milliamps * 1e6 + 0.5);
}

std::string pin_name(const char* prefix, int pin) { return prefix + std::to_string(pin + 1); }

}  // namespace

scan_cursor::scan_cursor(vcd_file& vcd, const model::chip_core& chip, const std::string& scope,
                         const settings& wanted)
    : vcd_(vcd),
      chip_(chip),
      part_(chip.part()),
      columns_(part_.columns()),
      driven_level_(part_.is_matrix() ? 1 : 0),
      quiescent_(to_nanoamps(chip.supply_at(chip.now()).quiescent_ma)),
      window_begins_(wanted.window.from) {
  find_next_slot(chip.now());
  row_signals_.fill(no_signal);
  column_signals_.fill(no_signal);
  for (int column = 0; column < columns_; ++column) {
    for (int other = 0; other < columns_; ++other) {
      if (model::cs_pin_of(part_, other) == model::cs_pin_of(part_, column)) {
        pin_mates_[column] |= 1U << other;
      }
    }
  }
  if (wanted.groups.scan) {
    add_pins(scope);
  }
  if (wanted.groups.current) {
    supply_signal_ = vcd.add({scope, "supply_ma", signal_role::current, signal_kind::real},
                             to_real_milliamps(supply()));
    if (part_.layout == model::led_layout::quad_matrix) {
      add_pin_currents(scope);
    }
  }
  std::vector<int> probed;
  for (const probe& each : wanted.probes) {
    if (each.chip == chip.setup().index &&
        std::find(probed.begin(), probed.end(), each.led) == probed.end()) {
      probed.push_back(each.led);
      add_probe(scope, each.led);
    }
  }
}

void scan_cursor::add_pins(const std::string& scope) {
  for (int pin = 0; pin < part_.sw_pins; ++pin) {
    const signal_id signal = vcd_.add({scope, pin_name("SW", pin), signal_role::row}, 1);
    for (int row = 0; row < part_.rows(); ++row) {
      if (model::sw_pin_of(part_, row) == pin) {
        row_signals_[row] = signal;
      }
    }
  }
  for (int pin = 0; pin < part_.cs_pins; ++pin) {
    const signal_id signal =
        vcd_.add({scope, pin_name(part_.is_matrix() ? "CS" : "OUT", pin), signal_role::column},
                 1 - driven_level_);
    for (int column = 0; column < columns_; ++column) {
      if (model::cs_pin_of(part_, column) == pin) {
        column_signals_[column] = signal;
      }
    }
  }
}

void scan_cursor::add_pin_currents(const std::string& scope) {
  for (int column = 0, pin = 0; column < columns_; ++column) {
    if (model::cs_pin_of(part_, column) == pin) {
      current_tap tap{vcd_.add(
          {scope, pin_name("CS", pin++) + "_ma", signal_role::pin_current, signal_kind::real})};
      tap.columns.fill(pin_mates_[column]);
      taps_.push_back(tap);
    }
  }
}

void scan_cursor::add_probe(const std::string& scope, int led) {
  const std::string name = safe_word(model::led_name(part_, led)) + "_ma";
  current_tap tap{vcd_.add({scope, name, signal_role::current, signal_kind::real})};
  for (const int cell : model::cells_of(part_, led)) {
    tap.columns[cell / columns_] |= 1U << (cell % columns_);
  }
  taps_.push_back(tap);
}

bool scan_cursor::shows_anything() const {
  return column_signals_[0] != no_signal || supply_signal_ != no_signal || !taps_.empty();
}

// Flattened, since the calls would cost as much as the work.
[[gnu::flatten]] void scan_cursor::take_edges(picoseconds limit) {
  do {
    vcd_.move_to(next_edge());
    if (next_slot_ <= slot_edge_) {
      end_slot();
      begin_slot();
    } else if (pulses_ended_ < pulse_count_) {
      end_pulses();
    } else {
      end_slot();
    }
    show_currents();
  } while (next_edge() < limit);
}

void scan_cursor::skip_to(picoseconds time) {
  const picoseconds last_slot_from = time - chip_.timing().slot();
  if (last_slot_from > next_slot_) {
    find_next_slot(last_slot_from);
  }
}

void scan_cursor::on_event(const model::chip_event& event) {
  if (event.has(model::chip_event::blanked)) {
    end_slot();
  }
  quiescent_ = to_nanoamps(chip_.supply_at(event.time).quiescent_ma);
  find_next_slot(event.time);
  show_currents();
}

scan_cursor::rhythm scan_cursor::find_rhythm() const {
  if (next_slot_ != model::never) {
    return {next_slot_, chip_.timing().slot() * part_.rows()};
  }
  return {slot_edge_ == model::never ? picoseconds{0} : start_ + on_time_, {}};
}

void scan_cursor::shift(picoseconds whole_frames) {
  start_ += whole_frames;
  slot_edge_ = model::saturating_add(slot_edge_, whole_frames);
  next_slot_ = model::saturating_add(next_slot_, whole_frames);
}

void scan_cursor::find_next_slot(picoseconds from) {
  const std::optional<model::scan_slot> slot = chip_.slot_from(from);
  next_slot_ = slot ? slot->start : model::never;
}

void scan_cursor::begin_slot() {
  const std::optional<model::scan_slot> sampled = chip_.slot_from(next_slot_);
  if (!sampled) {
    next_slot_ = model::never;
    return;
  }
  const model::scan_slot& slot = *sampled;
  next_slot_ = slot.start + slot.timing.slot();
  start_ = slot.start;
  on_time_ = slot.timing.on;
  row_ = slot.row;
  if (row_signals_[row_] != no_signal) {
    vcd_.set(row_signals_[row_], 0);
  }
  const std::int64_t charge = begin_pulses(slot);
  if (charge > brightest_.charge && start_ >= window_begins_) {
    brightest_ = {start_, charge};
  }
  plan_next_edge();
}

std::int64_t scan_cursor::begin_pulses(const model::scan_slot& slot) {
  int count = 0;
  column_set driven = 0;
  nanoamps total = 0;
  std::int64_t charge = 0;
  for (int column = 0; column < columns_; ++column) {
    const int duty = slot.duty[column];
    const nanoamps current = to_nanoamps(slot.milliamps[column]);
    column_current_[column] = current;
    if (duty != 0) {
      pulses_[count++] = static_cast<std::uint16_t>(duty * pulse_key_step + column);
      driven |= 1U << column;
      total += current;
      charge += current * duty;
    }
  }
  std::sort(pulses_.begin(), pulses_.begin() + count);
  pulse_count_ = count;
  pulses_ended_ = 0;
  driven_ = driven;
  led_current_ = total;
  for (; driven != 0; driven &= driven - 1) {
    if (const signal_id pin = column_signals_[__builtin_ctz(driven)]; pin != no_signal) {
      vcd_.set(pin, driven_level_);
    }
  }
  return charge;
}

void scan_cursor::end_pulses() {
  const int duty = pulses_[pulses_ended_] / pulse_key_step;
  while (pulses_ended_ < pulse_count_ && pulses_[pulses_ended_] / pulse_key_step == duty) {
    end_pulse(pulses_[pulses_ended_++] % pulse_key_step);
  }
  plan_next_edge();
}

void scan_cursor::end_slot() {
  while (pulses_ended_ < pulse_count_) {
    end_pulse(pulses_[pulses_ended_++] % pulse_key_step);
  }
  if (row_signals_[row_] != no_signal) {
    vcd_.set(row_signals_[row_], 1);
  }
  slot_edge_ = model::never;
}

void scan_cursor::end_pulse(int column) {
  driven_ &= ~(1U << column);
  led_current_ -= column_current_[column];
  if (column_signals_[column] != no_signal && (driven_ & pin_mates_[column]) == 0) {
    vcd_.set(column_signals_[column], 1 - driven_level_);
  }
}

void scan_cursor::plan_next_edge() {
  const int duty = pulses_ended_ < pulse_count_ ? pulses_[pulses_ended_] / pulse_key_step : 256;
  slot_edge_ = start_ + on_time_ * duty / 256;
}

void scan_cursor::show_currents() {
  if (supply_signal_ != no_signal) {
    vcd_.set(supply_signal_, to_real_milliamps(supply()));
  }
  for (const current_tap& tap : taps_) {
    nanoamps sum = 0;
    for (column_set rest = tap.columns[row_] & driven_; rest != 0; rest &= rest - 1) {
      sum += column_current_[__builtin_ctz(rest)];
    }
    vcd_.set(tap.signal, to_real_milliamps(sum));
  }
}

}  // namespace is31sim::wave
