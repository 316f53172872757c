#include "testbench/formats/wave/scan_cursor.h"

#include <algorithm>

namespace is31sim::wave {
namespace {

nanoamps to_nanoamps(double milliamps) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround() is a call
  return static_cast<nanoamps>(milliamps * 1e6 + 0.5);
}

model::column_set column_bit(int column) { return model::column_set{1} << column; }

model::column_set columns_on(const model::part_info& part, int pin, int row) {
  model::column_set columns = 0;
  for (int column = 0; column < part.columns(); ++column) {
    columns |= part.pins.of_cell[row * part.columns() + column] == pin ? column_bit(column) : 0;
  }
  return columns;
}

}  // namespace

scan_cursor::scan_cursor(vcd_file& vcd, const model::chip_core& chip, const std::string& scope,
                         const settings& wanted)
    : vcd_(vcd),
      chip_(chip),
      part_(chip.part()),
      columns_(part_.columns()),
      cell_pins_(part_.cell_count()),
      row_on_(part_.pins.cells_sink ? 1 : 0),
      row_off_(part_.pins.float_when_off ? floating_bit : 1 - row_on_),
      cell_on_(1 - row_on_),
      cell_off_(part_.pins.float_when_off ? floating_bit : row_on_),
      quiescent_(to_nanoamps(chip.supply_at(chip.now()).quiescent_ma)),
      window_begins_(wanted.window.from) {
  find_next_slot(chip.now());
  if (wanted.groups.scan) {
    add_pins(scope);
  }
  if (wanted.groups.current) {
    supply_signal_ = vcd.add({scope, "supply_ma", signal_role::current, signal_kind::real},
                             to_real_milliamps(supply()));
    if (shows_pin_currents(part_)) {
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
  const model::output_pins& pins = part_.pins;
  for (int pin = 0; pin < pins.count(); ++pin) {
    const bool is_row = (pins.row_pins() >> pin & 1U) != 0;
    pin_signals_.push_back(
        vcd_.add({scope, pins.name(pin), is_row ? signal_role::row : signal_role::column},
                 is_row ? row_off_ : cell_off_));
  }
  for (int cell = 0; cell < part_.cell_count(); ++cell) {
    if (const int pin = pins.of_cell[cell]; pin >= 0) {
      cell_pins_[cell] = {pin_signals_[pin], columns_on(part_, pin, cell / columns_)};
    }
  }
}

void scan_cursor::add_pin_currents(const std::string& scope) {
  for (int pin = 0; pin < part_.pins.count(); ++pin) {
    if (std::count(part_.pins.of_cell.begin(), part_.pins.of_cell.end(), pin) == 0) {
      continue;
    }
    current_tap tap{vcd_.add(
        {scope, part_.pins.name(pin) + "_ma", signal_role::pin_current, signal_kind::real})};
    for (int row = 0; row < part_.rows(); ++row) {
      tap.columns[row] = columns_on(part_, pin, row);
    }
    taps_.push_back(tap);
  }
}

void scan_cursor::add_probe(const std::string& scope, int led) {
  const std::string name = safe_word(model::led_name(part_, led)) + "_ma";
  current_tap tap{vcd_.add({scope, name, signal_role::current, signal_kind::real})};
  for (const int cell : model::cells_of(part_, led)) {
    tap.columns[cell / columns_] |= column_bit(cell % columns_);
  }
  taps_.push_back(tap);
}

bool scan_cursor::shows_anything() const {
  return !pin_signals_.empty() || supply_signal_ != no_signal || !taps_.empty();
}

// Flattened, since the calls would cost as much as the work.
[[gnu::flatten]] void scan_cursor::take_edges(picoseconds limit) {
  do {
    vcd_.move_to(next_edge());
    if (next_slot_ <= slot_edge_) {
      end_slot();
      begin_slot();
    } else if (pulses_ended_ < pulse_count_) {
      take_slot_edge();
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
    return {next_slot_, chip_.timing().frame()};
  }
  return {slot_edge_ == model::never ? picoseconds{0} : start_ + row_time_, {}};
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
  row_time_ = slot.timing.row_time();
  stagger_ = slot.timing.stagger;
  row_ = slot.row;
  row_start_ = row_ * columns_;
  show_row(slot.timing.drives_rows ? row_on_ : row_off_);
  const std::int64_t charge = begin_pulses(slot);
  if (charge > brightest_.charge && start_ >= window_begins_) {
    brightest_ = {start_, charge};
  }
  plan_next_edge();
}

std::int64_t scan_cursor::begin_pulses(const model::scan_slot& slot) {
  int count = 0;
  column_set driven = 0;
  std::int64_t charge = 0;
  for (int column = 0; column < columns_; ++column) {
    const int duty = slot.duty[column];
    const nanoamps current = to_nanoamps(slot.milliamps(column));
    column_current_[column] = current;
    if (duty != 0) {
      pulses_[count++] = (slot.pulse_end(column) - slot.start).count() * pulse_key_step + column;
      driven |= column_bit(column);
      charge += current * duty;
    }
  }
  std::sort(pulses_.begin(), pulses_.begin() + count);
  pulse_count_ = count;
  pulses_ended_ = 0;
  waiting_ = stagger_.count() == 0 ? 0 : driven & ~column_bit(0);
  for (driven &= ~waiting_; driven != 0; driven &= driven - 1) {
    begin_pulse(__builtin_ctzll(driven));
  }
  return charge;
}

void scan_cursor::begin_pulse(int column) {
  driven_ |= column_bit(column);
  led_current_ += column_current_[column];
  if (const signal_id pin = cell_pins_[row_start_ + column].signal; pin != no_signal) {
    vcd_.set(pin, cell_on_);
  }
}

void scan_cursor::take_slot_edge() {
  const picoseconds into_slot = slot_edge_ - start_;
  const std::uint64_t later = (into_slot.count() + 1) * pulse_key_step;
  while (pulses_ended_ < pulse_count_ && pulses_[pulses_ended_] < later) {
    end_pulse(static_cast<int>(pulses_[pulses_ended_++] % pulse_key_step));
  }
  if (waiting_ != 0 && stagger_ * __builtin_ctzll(waiting_) == into_slot) {
    begin_pulse(__builtin_ctzll(waiting_));
    waiting_ &= waiting_ - 1;
  }
  plan_next_edge();
}

void scan_cursor::end_slot() {
  while (driven_ != 0) {
    end_pulse(__builtin_ctzll(driven_));
  }
  pulses_ended_ = pulse_count_;
  waiting_ = 0;
  show_row(row_off_);
  slot_edge_ = model::never;
}

void scan_cursor::end_pulse(int column) {
  driven_ &= ~column_bit(column);
  led_current_ -= column_current_[column];
  const cell_pin& pin = cell_pins_[row_start_ + column];
  if (pin.signal != no_signal && (driven_ & pin.mates) == 0) {
    vcd_.set(pin.signal, cell_off_);
  }
}

void scan_cursor::show_row(std::int64_t level) {
  model::pin_set pins = pin_signals_.empty() ? 0 : part_.pins.of_row[row_];
  for (; pins != 0; pins &= pins - 1) {
    vcd_.set(pin_signals_[__builtin_ctzll(pins)], level);
  }
}

void scan_cursor::plan_next_edge() {
  picoseconds into_slot = row_time_;
  if (pulses_ended_ < pulse_count_) {
    into_slot = picoseconds{static_cast<std::int64_t>(pulses_[pulses_ended_] / pulse_key_step)};
  }
  if (waiting_ != 0) {
    into_slot = std::min(into_slot, stagger_ * __builtin_ctzll(waiting_));
  }
  slot_edge_ = start_ + into_slot;
}

void scan_cursor::show_currents() {
  if (supply_signal_ != no_signal) {
    vcd_.set(supply_signal_, to_real_milliamps(supply()));
  }
  for (const current_tap& tap : taps_) {
    nanoamps sum = 0;
    for (column_set rest = tap.columns[row_] & driven_; rest != 0; rest &= rest - 1) {
      sum += column_current_[__builtin_ctzll(rest)];
    }
    vcd_.set(tap.signal, to_real_milliamps(sum));
  }
}

}  // namespace is31sim::wave
