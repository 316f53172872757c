#include "testbench/tests/reference/chip.h"

#include <algorithm>

#include "testbench/tests/reference/board.h"

namespace is31sim::reference {
namespace {

std::unique_ptr<registers> registers_of(const chip_description& chip) {
  switch (design_of(chip.id)) {
    case design::outputs:
      return make_output_registers(chip.id);
    case design::frames:
      return make_frame_registers();
    case design::scaled:
      return make_scaled_registers(chip.id, chip.address);
    case design::tuned:
      return make_tuned_registers();
    case design::matrix:
      break;
  }
  return make_matrix_registers(chip.id);
}

}  // namespace

chip::chip(board& owner, const chip_description& description)
    : board_(owner),
      description_(description),
      registers_(registers_of(description)),
      faults_(led_count(description.id)),
      charge_(faults_.size()),
      column_count_(column_count(description.id)) {}

bool chip::start(bool is_read) {
  if (asleep_ && sdb_) {
    wake();
  }
  const bool is_deaf =
      iicrst_ || board_.now() < deaf_until_ || (!sdb_ && is_deaf_with_sdb_low(description_.id));
  addressed_ = !is_deaf && !(is_read && design_of(description_.id) == design::outputs);
  pointer_is_next_ = true;
  return addressed_;
}

void chip::stop() {
  asleep_ = asleep_ || (addressed_ && registers_->wants_sleep());
  addressed_ = false;
}

void chip::wake() {
  asleep_ = false;
  registers_->wake();
  deaf_until_ = board_.now() + description_.config.wake_time;
}

bool chip::write(std::uint8_t byte) {
  if (!addressed_) {
    return false;
  }
  if (pointer_is_next_) {
    pointer_is_next_ = false;
    pointer_ = byte;
    return true;
  }
  if (!resets_at_pointer(byte)) {
    registers_->write(pointer_, byte);
  }
  ++pointer_;
  board_.settle();
  return true;
}

std::uint8_t chip::read() {
  if (!addressed_) {
    return 0xff;  // nothing pulls SDA down
  }
  const std::uint8_t value = resets_at_pointer(std::nullopt) ? 0 : registers_->read(pointer_);
  ++pointer_;
  board_.settle();
  return value;
}

bool chip::resets_at_pointer(std::optional<std::uint8_t> written) {
  if (!registers_->resets(pointer_, written)) {
    return false;
  }
  registers_->reset(!description_.config.reset_clears_page);
  deaf_until_ = board_.now() + description_.config.reset_time;
  addressed_ = deaf_until_ == board_.now();
  return true;
}

void chip::set_sdb(bool level) {
  const bool rises = level && !sdb_;
  if (rises && design_of(description_.id) == design::tuned) {
    wake();
  }
  if ((rises && sdb_resets_bus(description_.id)) ||
      (!level && is_deaf_with_sdb_low(description_.id))) {
    addressed_ = false;
  }
  sdb_ = level;
  board_.settle();
}

void chip::set_iicrst(bool level) {
  if (has_iicrst(description_.id)) {
    iicrst_ = level;
    addressed_ = addressed_ && !level;
  }
}

void chip::power_cycle() {
  registers_->reset(false);
  addressed_ = false;
  asleep_ = false;
  pointer_ = 0;
  deaf_until_ = {};
  board_.settle();
}

std::uint64_t chip::sw_pins() const {
  return conducting_row_ >= 0 && drives_rows_ ? sw_pins_at(description_.id, conducting_row_) : 0;
}

std::uint64_t chip::cs_pins() const {
  if (column_count_ == cs_pin_count(description_.id)) {
    return columns_;
  }
  std::uint64_t pins = 0;
  for (int column = 0; column < column_count_; ++column) {
    if ((columns_ >> column & 1) != 0) {
      pins |= std::uint64_t{1} << cs_pin_at(description_.id, conducting_row_, column);
    }
  }
  return pins;
}

double chip::quiescent_ma() const {
  const power_state by_register =
      registers_->is_enabled() ? power_state::running : power_state::software_shutdown;
  return reference::quiescent_ma(description_.id,
                                 sdb_ && !asleep_ ? by_register : power_state::hardware_shutdown,
                                 description_.current);
}

double chip::supply_ma() const {
  double total = quiescent_ma();
  for (int column = 0; column < column_count_; ++column) {
    total += (columns_ >> column & 1) != 0 ? milliamps_[column] : 0;
  }
  return total;
}

slot_timing chip::own_timing() const {
  slot_timing timing =
      timing_of(description_.id, registers_->frequency_code(), description_.corner);
  timing.rows -= registers_->rows_left_out();
  return timing;
}

void chip::follow(const chip* clock) {
  const slot_timing timing = clock != nullptr ? clock->own_timing() : slot_timing{};
  if (clock != clock_ || timing.rows != scanned_rows_) {
    clock_ = clock;
    scanned_rows_ = timing.rows;
    registers_->follow_scan(board_.now(), nullptr);  // the scan breaks, if only for an instant
    compared_ = 0;
    delayed_.clear();
    drive_columns(0);
    conducting_row_ = -1;
    row_ends_ = not_due;
    next_row_ = 0;
    counter_ = 257;
    next_tick_ = clock == this ? board_.now() : not_due;
  }
  registers_->follow_scan(board_.now(), clock != nullptr ? &timing : nullptr);
}

void chip::begin_slot(int row, const slot_timing& timing) {
  const double full_scale =
      full_scale_ma(description_.id, description_.config, description_.current);
  for (int column = 0; column < column_count_; ++column) {
    const int led = led_in(description_.id, row, column);
    const cell_drive drive = registers_->drive(row, column);
    duty_[column] = led < 0 ? 0 : drive.duty;
    milliamps_[column] = led < 0 || faults_[led] == led_fault::open ? 0 : full_scale * drive.scale;
  }
  slot_start_ = board_.now();
  slot_timing_ = timing;
  conducting_row_ = row;
  drives_rows_ = registers_->drives_rows();
  next_row_ = (row + 1) % timing.rows;
  counter_ = 0;
  tick();
}

void chip::tick() {
  std::uint64_t columns = 0;
  for (int column = 0; column < column_count_; ++column) {
    columns |= std::uint64_t{counter_ < duty_[column] ? 1U : 0U} << column;
  }
  if (slot_timing_.column_delay.count() == 0) {
    drive_columns(columns);
  } else {
    for (int column = 0; (columns ^ compared_) >> column != 0; ++column) {
      if (((columns ^ compared_) >> column & 1) != 0) {
        delayed_.emplace(board_.now() + slot_timing_.column_delay * column, column);
      }
    }
    compared_ = columns;
  }

  if (++counter_ <= 256) {
    next_tick_ = slot_start_ + slot_timing_.conducting * counter_ / 256;
    return;
  }
  if (slot_timing_.row_lag.count() == 0) {
    conducting_row_ = -1;
  } else {
    row_ends_ = board_.now() + slot_timing_.row_lag;
  }
  next_tick_ = clock_ == this ? slot_start_ + slot_timing_.length() : not_due;
}

picoseconds chip::next_delayed_edge() const {
  return delayed_.empty() ? row_ends_ : delayed_.begin()->first;
}

void chip::take_delayed_edges() {
  for (; !delayed_.empty() && delayed_.begin()->first == board_.now();
       delayed_.erase(delayed_.begin())) {
    drive_columns(columns_ ^ std::uint64_t{1} << delayed_.begin()->second);
  }
  if (row_ends_ == board_.now()) {
    row_ends_ = not_due;
    conducting_row_ = -1;
  }
}

void chip::drive_columns(std::uint64_t columns) {
  const std::uint64_t ended = columns_ & ~columns;
  columns_ = columns;
  for (int column = 0; ended >> column != 0; ++column) {
    if ((ended >> column & 1) != 0) {
      const std::chrono::duration<double> length =
          board_.now() - slot_start_ - slot_timing_.column_delay * column;
      charge_[led_in(description_.id, conducting_row_, column)] +=
          milliamps_[column] * length.count();
    }
  }
}

}  // namespace is31sim::reference
