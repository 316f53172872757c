#include "testbench/tests/reference/chip.h"

#include <algorithm>

#include "testbench/tests/reference/board.h"

namespace is31sim::reference {

chip::chip(board& owner, const chip_description& description)
    : board_(owner),
      description_(description),
      registers_(description.id == part::is31fl3235a ? make_output_registers()
                                                     : make_matrix_registers(description.id)),
      faults_(std::max(sw_pin_count(description.id), 1) * cs_pin_count(description.id)),
      charge_(faults_.size()),
      column_count_(column_count(description.id)) {}

bool chip::start(bool is_read) {
  const bool is_deaf = iicrst_ || board_.now() < deaf_until_;
  addressed_ = !is_deaf && !(is_read && description_.id == part::is31fl3235a);
  pointer_is_next_ = true;
  return addressed_;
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
  if (!resets_at_pointer(false)) {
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
  const std::uint8_t value = resets_at_pointer(true) ? 0 : registers_->read(pointer_);
  ++pointer_;
  board_.settle();
  return value;
}

bool chip::resets_at_pointer(bool is_read) {
  if (!registers_->resets(pointer_, is_read)) {
    return false;
  }
  registers_->reset(!description_.config.reset_clears_page);
  deaf_until_ = board_.now() + description_.config.reset_time;
  addressed_ = deaf_until_ == board_.now();
  return true;
}

void chip::set_sdb(bool level) {
  sdb_ = level;
  board_.settle();
}

void chip::set_iicrst(bool level) {
  if (description_.id != part::is32fl3738 && description_.id != part::is31fl3235a) {
    iicrst_ = level;
    addressed_ = addressed_ && !level;
  }
}

void chip::power_cycle() {
  registers_->reset(false);
  addressed_ = false;
  pointer_ = 0;
  deaf_until_ = {};
  board_.settle();
}

std::uint32_t chip::sw_pins() const {
  const bool has_sw = conducting_row_ >= 0 && description_.id != part::is31fl3235a;
  return has_sw ? 1U << sw_pin_at(description_.id, conducting_row_) : 0;
}

std::uint32_t chip::cs_pins() const {
  if (column_count_ == cs_pin_count(description_.id)) {
    return columns_;
  }
  std::uint32_t pins = 0;
  for (int column = 0; column < column_count_; ++column) {
    if ((columns_ >> column & 1) != 0) {
      pins |= 1U << cs_pin_at(description_.id, column);
    }
  }
  return pins;
}

double chip::supply_ma() const {
  double total = quiescent_ma(description_.id, is_running(), description_.current);
  for (int column = 0; column < column_count_; ++column) {
    total += (columns_ >> column & 1) != 0 ? milliamps_[column] : 0;
  }
  return total;
}

slot_timing chip::own_timing() const {
  return timing_of(description_.id, registers_->frequency_code(), description_.corner);
}

void chip::follow(const chip* clock) {
  if (clock != clock_) {
    clock_ = clock;
    registers_->follow_scan(board_.now(), nullptr);  // the scan breaks, if only for an instant
    drive_columns(0);
    conducting_row_ = -1;
    next_row_ = 0;
    counter_ = 257;
    next_tick_ = clock == this ? board_.now() : not_due;
  }
  const slot_timing timing = clock != nullptr ? clock->own_timing() : slot_timing{};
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
  next_row_ = (row + 1) % row_count(description_.id);
  counter_ = 0;
  tick();
}

void chip::tick() {
  std::uint32_t columns = 0;
  for (int column = 0; column < column_count_; ++column) {
    columns |= (counter_ < duty_[column] ? 1U : 0U) << column;
  }
  drive_columns(columns);

  if (++counter_ <= 256) {
    next_tick_ = slot_start_ + slot_timing_.conducting * counter_ / 256;
    return;
  }
  conducting_row_ = -1;
  const picoseconds slot_end = slot_start_ + slot_timing_.conducting + slot_timing_.blanking;
  next_tick_ = clock_ == this ? slot_end : not_due;
}

void chip::drive_columns(std::uint32_t columns) {
  const std::uint32_t ended = columns_ & ~columns;
  columns_ = columns;
  for (int column = 0; ended >> column != 0; ++column) {
    if ((ended >> column & 1) != 0) {
      const std::chrono::duration<double> length = board_.now() - slot_start_;
      charge_[led_in(description_.id, conducting_row_, column)] +=
          milliamps_[column] * length.count();
    }
  }
}

}  // namespace is31sim::reference
