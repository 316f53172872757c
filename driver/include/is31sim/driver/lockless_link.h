// Internal: the way to a chip whose page select has no lock, and that is deaf while SDB is low.
#pragma once

#include "link.h"

namespace is31 {
namespace detail {

class lockless_link : public link {
 public:
  using link::link;

  status finish() {
    const status result = link::finish();
    if (result != status::ok) {
      forget_page();
    }
    return result;
  }

  void forget_page() { selected_ = any_page; }

  void cancel_reset() {
    link::cancel_reset();
    forget_page();
  }

  // These parts have no reset register, so the reset was plain writes and needs no pause.
  void reset_was_sent() {
    if (ok()) {
      link::cancel_reset();
    }
  }

  // The first step of a sequence. Refuses it while the chip is powered down. SDB does not wait for
  // a queue, which could not empty before it.
  bool begin_sequence() {
    if (sdb_is_due()) {
      raise_sdb();
    }
    return !is_powered_down();
  }

  void select(uint8_t page) {
    if (page != selected_) {
      selected_ = page;
      link::write(any_page, 0xfd, page);
    }
  }

  void write(uint8_t page, uint8_t reg, uint8_t value) {
    select(page);
    link::write(any_page, reg, value);
  }

  void read(uint8_t page, uint8_t reg, uint8_t* data, uint8_t size) {
    select(page);
    link::read(any_page, reg, data, size);
  }

  template <uint8_t Size>
  void send(uint8_t page, uint8_t first_reg, shadow<Size>& registers) {
    if (registers.is_dirty()) {
      select(page);
      link::send(any_page, first_reg, registers);
    }
  }

 private:
  uint8_t selected_ = any_page;
};

}  // namespace detail
}  // namespace is31
