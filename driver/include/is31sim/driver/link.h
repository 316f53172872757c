// Internal: the way to one chip, by its address and its SDB pin.
#pragma once

#include "bus.h"
#include "pins.h"
#include "shadow.h"

namespace is31 {

// No datasheet asks for a pause after a reset, but some boards have needed one.
constexpr uint16_t default_reset_wait_us = 10000;

namespace detail {

inline bool is_failure(status result) { return result != status::ok && result != in_progress; }

// Of two chips' results: the first failure, or else in_progress if either is.
inline status worse(status first, status second) {
  return is_failure(first) || second == status::ok ? first : second;
}

// Where a read goes whose value nobody wants. A queue need not wait for such a read.
inline uint8_t* discarded_byte() {
  static uint8_t byte;
  return &byte;
}

// After a failure nothing more is sent until finish() has reported it. So a sequence needs no
// check after each step, and no byte can follow a page select that was lost.
class link {
 public:
  // For registers that every page shows, and for a part with no pages.
  enum : uint8_t { any_page = 0xff };

  link(bus& i2c, uint8_t address, bool is_possible, output_pin* sdb)
      : bus_(i2c), sdb_(sdb), address_(is_possible ? address : uint8_t{impossible_address}) {}

  bool ok() const { return result_ == status::ok; }

  status finish() {
    const status result = bus_.delivery_status(result_);
    result_ = status::ok;
    if (result != status::ok) {
      forget_page();
    }
    return result;
  }

  void forget_page() { page_ = any_page; }

  void write(uint8_t page, uint8_t reg, uint8_t value) {
    select(page);
    transmit(reg, &value, 1);
  }

  // Returns whether any register was dirty.
  template <uint8_t Size>
  bool send(uint8_t page, uint8_t first_reg, shadow<Size>& registers) {
    return send(page, first_reg, registers.bytes, Size);
  }

  void read(uint8_t page, uint8_t reg, uint8_t* data, uint8_t size) {
    select(page);
    const uint8_t room = burst_room();
    for (uint8_t done = 0; done < size && ok();) {
      const uint8_t count = size - done < room ? static_cast<uint8_t>(size - done) : room;
      result_ = bus_.read(address_, static_cast<uint8_t>(reg + done), data + done, count);
      done = static_cast<uint8_t>(done + count);
    }
  }

  void wait_us(uint16_t microseconds) { bus_.delay_us(microseconds); }

  void request_reset() { reset_pending_ = true; }
  void cancel_reset() { reset_pending_ = false; }
  bool reset_is_pending() const { return reset_pending_; }
  void set_reset_wait(uint16_t microseconds) { reset_wait_us_ = microseconds; }

  // Waits after a failure too, since the chip may have taken the reset all the same.
  void reset_was_sent() {
    reset_pending_ = !ok();
    forget_page();
    wait_us(reset_wait_us_);
  }

  bool has_sdb() const { return sdb_ != nullptr; }
  bool is_powered_down() const { return powered_down_; }
  void allow_power_up() { powered_down_ = false; }

  status power_down() {
    if (!has_sdb()) {
      return status::invalid_argument;
    }
    powered_down_ = true;
    sdb_high_ = false;
    sdb_->set(false);
    return status::ok;
  }

  bool sdb_is_due() const { return has_sdb() && !powered_down_ && !sdb_high_; }
  void raise_sdb() {
    sdb_high_ = true;
    sdb_->set(true);
  }

  // The last step of a sequence: SDB rises only over registers that are known to be right.
  void raise_sdb_if_due() {
    if (sdb_is_due()) {
      result_ = bus_.delivery_status(result_);
      if (ok()) {
        raise_sdb();
      }
    }
  }

 private:
  enum : uint8_t { page_reg = 0xfd, lock_reg = 0xfe, unlock_key = 0xc5, impossible_address = 0 };

  // The data bytes that fit one transaction. Refuses a bus or an address that cannot work.
  uint8_t burst_room() {
    const size_t buffer = bus_.buffer_size();
    if (buffer < 2 || address_ == impossible_address) {
      result_ = status::invalid_argument;
    }
    return buffer > 0xff ? uint8_t{0xff} : static_cast<uint8_t>(buffer - 1);
  }

  void transmit(uint8_t reg, const uint8_t* data, uint8_t size) {
    if (burst_room() >= size && ok()) {
      result_ = bus_.write(address_, reg, data, size);
    }
  }

  void select(uint8_t page) {
    if (page != any_page && page != page_) {
      const uint8_t key = unlock_key;
      page_ = page;
      transmit(lock_reg, &key, 1);
      transmit(page_reg, &page_, 1);
    }
  }

  bool send(uint8_t page, uint8_t first_reg, uint8_t* values, uint8_t size) {
    uint8_t* const dirty = values + size;
    bool was_dirty = false;
    for (uint8_t index = 0; index < size && ok();) {
      if (!flag_at(dirty, index)) {
        index = static_cast<uint8_t>((dirty[index / 8] == 0 ? index | 7 : index) + 1);
        continue;
      }
      was_dirty = true;
      select(page);
      const uint8_t end = burst_end(dirty, size, index, burst_room());
      transmit(static_cast<uint8_t>(first_reg + index), values + index,
               static_cast<uint8_t>(end - index));
      for (; index < end && ok(); ++index) {
        clear_flag(dirty, index);
      }
    }
    return was_dirty;
  }

  bus& bus_;
  output_pin* sdb_;
  uint16_t reset_wait_us_ = default_reset_wait_us;
  uint8_t address_;
  uint8_t page_ = any_page;
  status result_ = status::ok;
  bool reset_pending_ = true;
  bool powered_down_ = false;
  bool sdb_high_ = false;
};

}  // namespace detail
}  // namespace is31
