#include "testbench/formats/wave/slot_drafter.h"

#include <algorithm>
#include <utility>

namespace is31sim::wave {
namespace {

model::column_set column_bit(int column) { return model::column_set{1} << column; }

model::column_set columns_on(const model::part_info& part, int pin, int row) {
  model::column_set columns = 0;
  for (int column = 0; column < part.columns(); ++column) {
    columns |= part.pins.of_cell[row * part.columns() + column] == pin ? column_bit(column) : 0;
  }
  return columns;
}

}  // namespace

slot_drafter::slot_drafter(vcd_file& vcd, const model::chip_core& chip, const std::string& scope,
                           const settings& wanted)
    : vcd_(vcd),
      part_(chip.part()),
      columns_(part_.columns()),
      cell_pins_(part_.cell_count()),
      row_on_(part_.pins.cells_sink ? 1 : 0),
      row_off_(part_.pins.float_when_off ? floating_bit : 1 - row_on_),
      cell_on_(1 - row_on_),
      cell_off_(part_.pins.float_when_off ? floating_bit : row_on_),
      quiescent_(to_nanoamps(chip.supply_at(chip.now()).quiescent_ma)) {
  if (wanted.groups.scan) {
    add_pins(scope);
  }
  if (wanted.groups.current) {
    supply_signal_ = vcd.add({scope, "supply_ma", signal_role::current, signal_kind::real},
                             to_real_milliamps(quiescent_));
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

void slot_drafter::add_pins(const std::string& scope) {
  const model::output_pins& pins = part_.pins;
  for (int pin = 0; pin < pins.count(); ++pin) {
    const bool is_row = (pins.row_pins() >> pin & 1U) != 0;
    pin_signals_.push_back(
        vcd_.add({scope, pins.name(pin), is_row ? signal_role::row : signal_role::column},
                 is_row ? row_off_ : cell_off_));
    row_lines_.push_back(
        {vcd_.line_of(pin_signals_[pin], row_on_), vcd_.line_of(pin_signals_[pin], row_off_)});
  }
  for (int cell = 0; cell < part_.cell_count(); ++cell) {
    if (const int pin = pins.of_cell[cell]; pin >= 0) {
      cell_pins_[cell] = {
          {vcd_.line_of(pin_signals_[pin], cell_on_), vcd_.line_of(pin_signals_[pin], cell_off_)},
          columns_on(part_, pin, cell / columns_)};
    }
  }
}

void slot_drafter::add_pin_currents(const std::string& scope) {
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

void slot_drafter::add_probe(const std::string& scope, int led) {
  const std::string name = safe_word(model::led_name(part_, led)) + "_ma";
  current_tap tap{vcd_.add({scope, name, signal_role::current, signal_kind::real})};
  for (const int cell : model::cells_of(part_, led)) {
    tap.columns[cell / columns_] |= column_bit(cell % columns_);
  }
  taps_.push_back(tap);
}

bool slot_drafter::shows_anything() const {
  return !pin_signals_.empty() || supply_signal_ != no_signal || !taps_.empty();
}

// Flattened, since the calls would cost as much as the work.
[[gnu::flatten]] void slot_drafter::draft(slot_draft& slot) {
  timed_text::builder& text = vcd_.text_builder();
  walk at = go_on();
  nanoamps* led_current = slot.led_current.data();
  const auto close_edge = [&](picoseconds into_slot) {
    show_currents(at);
    text.close_step(into_slot, at.out);
    *++led_current = at.led_current;
  };

  end_slot(at);
  slot.charge = begin_slot(at, slot.sample);
  picoseconds into_slot{0};
  close_edge(into_slot);
  while (*at.next_end != no_pulse) {
    into_slot = take_pulse_edge(at);
    close_edge(into_slot);
  }
  end_slot(at);
  if (!text.step_is_empty(at.out)) {
    close_edge(std::max(into_slot, slot.sample.timing.row_time()));
  }
  text.copy_to(slot.edges);
  left_at_ = at;
}

timed_text slot_drafter::draft_event(nanoamps quiescent, bool blanks) {
  left_at_ = go_on();
  if (blanks) {
    end_slot(left_at_);
  }
  quiescent_ = quiescent;
  show_currents(left_at_);
  timed_text made;
  vcd_.text_builder().close_step(picoseconds{0}, left_at_.out);
  vcd_.text_builder().copy_to(made);
  return made;
}

void slot_drafter::rest() {
  if (left_at_.is_in_slot) {
    left_at_ = go_on();
    end_slot(left_at_);
    show_currents(left_at_);
  }
}

void slot_drafter::seek(const model::scan_slot& sample, std::size_t edges) {
  left_at_ = go_on();
  end_slot(left_at_);
  begin_slot(left_at_, sample);
  while (--edges > 0) {
    take_pulse_edge(left_at_);
  }
  show_currents(left_at_);
}

void slot_drafter::update_pins() {
  const walk& at = left_at_;
  for (int pin = 0; pin < static_cast<int>(pin_signals_.size()); ++pin) {
    if ((at.driven & columns_on(part_, pin, at.row)) != 0) {
      vcd_.assume(pin_signals_[pin], cell_on_);
    } else if (at.row_is_on && (part_.pins.of_row[at.row] >> pin & 1U) != 0) {
      vcd_.assume(pin_signals_[pin], row_on_);
    }
  }
}

slot_drafter::walk slot_drafter::go_on() {
  walk at = left_at_;
  at.out = vcd_.text_builder().begin();
  return at;
}

std::int64_t slot_drafter::begin_slot(walk& at, const model::scan_slot& sample) {
  stagger_ = sample.timing.stagger;
  at.is_in_slot = true;
  at.row = sample.row;
  at.pins = &cell_pins_[sample.row * columns_];
  show_row(at, sample.timing.drives_rows);

  std::uint64_t* const first = pulses_.data();
  std::uint64_t* last = first;
  column_set driven = 0;
  std::int64_t charge = 0;
  std::uint8_t scale = 0;  // it seldom changes along a row
  nanoamps current = 0;
  for (int column = 0; column < columns_; ++column) {
    if (sample.duty[column] == 0) {
      continue;
    }
    if (std::exchange(scale, sample.scale[column]) != sample.scale[column]) {
      current = to_nanoamps(sample.milliamps(column));
    }
    column_current_[column] = current;
    charge += current * sample.duty[column];
    driven |= column_bit(column);
    // For so few, an insertion takes half the time of std::sort().
    const std::uint64_t pulse =
        (sample.pulse_end(column) - sample.start).count() * pulse_key_step + column;
    std::uint64_t* place = last++;
    for (; place != first && place[-1] > pulse; --place) {
      *place = place[-1];
    }
    *place = pulse;
  }
  *last = no_pulse;
  at.next_end = first;
  at.waiting = stagger_.count() == 0 ? 0 : driven & ~column_bit(0);
  for (driven &= ~at.waiting; driven != 0; driven &= driven - 1) {
    begin_pulse(at, __builtin_ctzll(driven));
  }
  return charge;
}

picoseconds slot_drafter::take_pulse_edge(walk& at) {
  const auto next_end = [&] {
    return picoseconds{static_cast<std::int64_t>(*at.next_end / pulse_key_step)};
  };
  const auto end_pulses = [&](picoseconds into_slot) {
    while (next_end() == into_slot) {
      end_pulse(at, static_cast<int>(*at.next_end++ % pulse_key_step));
    }
    return into_slot;
  };
  if (at.waiting == 0 || next_end() < stagger_ * __builtin_ctzll(at.waiting)) {
    return end_pulses(next_end());
  }
  const int column = __builtin_ctzll(at.waiting);
  const picoseconds into_slot = end_pulses(stagger_ * column);
  begin_pulse(at, column);
  at.waiting &= at.waiting - 1;
  return into_slot;
}

void slot_drafter::end_slot(walk& at) {
  while (at.driven != 0) {
    end_pulse(at, __builtin_ctzll(at.driven));
  }
  show_row(at, false);
  at.is_in_slot = false;
}

void slot_drafter::begin_pulse(walk& at, int column) {
  if (const cell_pin& pin = at.pins[column]; (at.driven & pin.mates) == 0) {
    at.out = pin.lines.on.put(at.out);
  }
  at.driven |= column_bit(column);
  at.led_current += column_current_[column];
}

void slot_drafter::end_pulse(walk& at, int column) {
  at.driven &= ~column_bit(column);
  at.led_current -= column_current_[column];
  if (const cell_pin& pin = at.pins[column]; (at.driven & pin.mates) == 0) {
    at.out = pin.lines.off.put(at.out);
  }
}

void slot_drafter::show_row(walk& at, bool on) {
  if (std::exchange(at.row_is_on, on) == on || row_lines_.empty()) {
    return;
  }
  for (model::pin_set pins = part_.pins.of_row[at.row]; pins != 0; pins &= pins - 1) {
    const pin_lines& lines = row_lines_[__builtin_ctzll(pins)];
    at.out = (on ? lines.on : lines.off).put(at.out);
  }
}

void slot_drafter::show_currents(walk& at) {
  if (supply_signal_ != no_signal) {
    at.out = vcd_.draft(at.out, supply_signal_, to_real_milliamps(quiescent_ + at.led_current));
  }
  if (!taps_.empty()) {
    at.out = show_taps(at.out, at.row, at.driven);
  }
}

[[gnu::noinline]] char* slot_drafter::show_taps(char* out, int row, column_set driven) {
  for (const current_tap& tap : taps_) {
    nanoamps sum = 0;
    for (column_set rest = tap.columns[row] & driven; rest != 0; rest &= rest - 1) {
      sum += column_current_[__builtin_ctzll(rest)];
    }
    out = vcd_.draft(out, tap.signal, to_real_milliamps(sum));
  }
  return out;
}

}  // namespace is31sim::wave
