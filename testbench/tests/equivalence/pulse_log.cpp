#include "testbench/tests/equivalence/pulse_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace is31sim::tests {
namespace {

auto key_of(const pulse& one) { return std::tie(one.start, one.line, one.row, one.end); }

std::vector<pulse> take_ended(std::vector<pulse>& pulses, picoseconds time) {
  const auto first_ended = std::partition(pulses.begin(), pulses.end(),
                                          [&](const pulse& one) { return one.end >= time; });
  std::vector<pulse> ended(first_ended, pulses.end());
  pulses.erase(first_ended, pulses.end());
  std::sort(ended.begin(), ended.end(),
            [](const pulse& a, const pulse& b) { return key_of(a) < key_of(b); });
  return ended;
}

std::string describe(const std::vector<pulse>& pulses, std::size_t index) {
  if (index >= pulses.size()) {
    return "nothing";
  }
  const pulse& one = pulses[index];
  return fmt::format("row {} line {} from {} to {} ps at {} mA", one.row, one.line,
                     one.start.count(), one.end.count(), one.milliamps);
}

}  // namespace

std::string compare_pulses(const std::vector<pulse>& of_model,
                           const std::vector<pulse>& of_reference) {
  for (std::size_t i = 0; i < std::max(of_model.size(), of_reference.size()); ++i) {
    if (i >= of_model.size() || i >= of_reference.size() ||
        key_of(of_model[i]) != key_of(of_reference[i]) ||
        std::abs(of_model[i].milliamps - of_reference[i].milliamps) > 1e-9) {
      return "the model has " + describe(of_model, i) + ", the reference " +
             describe(of_reference, i);
    }
  }
  return {};
}

void model_log::before_change(const model::chip_core& chip, picoseconds time) {
  for (auto slot = chip.slot_from(seen_until_); slot && slot->start < time;
       slot = chip.slot_from(slot->start + picoseconds{1})) {
    if (chip.part().pins.row_pins() != 0 && slot->timing.drives_rows) {
      pulses_.push_back(
          {slot->start, slot->start + slot->timing.row_time(), slot->row, pulse::sw_line});
    }
    for (int column = 0; column < chip.part().columns(); ++column) {
      if (slot->duty[column] != 0 && chip.part().pins.of_cell[column] >= 0) {
        pulses_.push_back({slot->pulse_start(column), slot->pulse_end(column), slot->row, column,
                           slot->milliamps(column)});
      }
    }
  }
  seen_until_ = std::max(seen_until_, time);
}

void model_log::on_event(const model::chip_core& chip, const model::chip_event& event) {
  if (event.has(model::chip_event::blanked)) {
    const auto never_begins = [&](const pulse& one) {
      return one.line >= 0 && one.start >= event.time;
    };
    pulses_.erase(std::remove_if(pulses_.begin(), pulses_.end(), never_begins), pulses_.end());
    for (pulse& one : pulses_) {
      pulses_cut += one.end > event.time ? 1 : 0;
      one.end = std::min(one.end, event.time);
    }
  }
  if (event.has(model::chip_event::status) && event.before.intb != chip.status().intb) {
    pulses_.push_back({event.time, event.time, chip.status().intb, pulse::intb_line});
  }
}

std::vector<pulse> model_log::take(picoseconds time) { return take_ended(pulses_, time); }

void reference_log::look(picoseconds now) {
  const std::uint64_t changed = columns_ ^ chip_.columns();
  columns_ = chip_.columns();
  for (int column = 0; changed >> column != 0; ++column) {
    if ((changed >> column & 1) == 0) {
      continue;
    }
    pulse& open = column_pulses_[column];
    if ((columns_ >> column & 1) != 0) {
      open = {now, now, chip_.row(), column, chip_.column_ma(column)};
    } else {
      open.end = now;
      pulses_.push_back(open);
    }
  }

  // With one row and no blanking, only the slot's start tells one pulse from the next.
  if (const int row = chip_.sw_pins() != 0 ? chip_.row() : -1;
      row != row_pulse_.row || (row >= 0 && chip_.slot_start() != row_pulse_.start)) {
    if (row_pulse_.row >= 0) {
      row_pulse_.end = now;
      pulses_.push_back(row_pulse_);
    }
    row_pulse_ = {now, now, row, pulse::sw_line};
  }
  if (chip_.intb() != intb_) {
    intb_ = !intb_;
    pulses_.push_back({now, now, intb_, pulse::intb_line});
  }
}

std::vector<pulse> reference_log::take(picoseconds time) { return take_ended(pulses_, time); }

void advance_and_look(reference::board& board, picoseconds time, std::vector<reference_log>& logs) {
  const auto look = [&] {
    for (reference_log& log : logs) {
      log.look(board.now());
    }
  };
  look();
  board.advance_to(time, look);
}

}  // namespace is31sim::tests
