// The parts with a core of 12 rows by 16 cells.
#include <algorithm>
#include <array>
#include <utility>

#include "testbench/tests/reference/breath_engine.h"
#include "testbench/tests/reference/registers.h"

namespace is31sim::reference {
namespace {

class matrix_registers final : public registers {
 public:
  explicit matrix_registers(part id) : id_(id) {}

  void write(std::uint8_t address, std::uint8_t value) override {
    if (address == 0xfe) {
      lock_ = value;
    } else if (address == 0xfd) {
      select_page(value);
    } else if (address == 0xf0) {
      interrupt_enable_ = value;
    } else if (page_ == 3) {
      write_control(address, value);
    } else if (page_ != 0 || address < 0x18) {
      pages_[page_][address] = value;
    }
  }

  std::uint8_t read(std::uint8_t address) override {
    if (address == 0xfe) {
      return lock_;
    }
    if (address == 0xf1) {
      return std::exchange(interrupt_flags_, 0);
    }
    return page_ == 0 && address >= 0x18 && address <= 0x47 ? pages_[0][address] : 0;
  }

  bool resets(std::uint8_t address, std::optional<std::uint8_t> written) const override {
    return !written && page_ == 3 && address == 0x11;
  }

  void reset(bool keep_page) override {
    const int page = keep_page ? page_ : 0;
    *this = matrix_registers(id_);
    page_ = page;
  }

  bool is_enabled() const override { return (configuration() & 1) != 0; }
  int frequency_code() const override { return configuration() >> 3 & 7; }
  bool is_master() const override { return configuration() >> 6 == 1; }
  bool is_slave() const override { return configuration() >> 6 == 2; }
  bool intb() const override { return interrupt_flags_ == 0; }

  cell_drive drive(int row, int column) const override {
    const int cell = 16 * row + column;
    const int engine = breath_enabled() ? pages_[2][cell] & 3 : 0;
    const int level = engine == 0 ? pages_[1][cell] : engines_[engine - 1].level();
    return {is_switched_on(cell) ? level : 0, pages_[3][0x01] / 256.0};
  }

  void follow_scan(picoseconds now, const slot_timing* timing) override {
    follow_with_breath(now, timing);
    if (timing == nullptr || !detecting_) {
      detection_ends_ = not_due;
    } else if (detection_ends_ == not_due) {
      detection_ends_ = now + 24 * (timing->conducting + timing->blanking);
    }
    auto_clear_at_ = std::max(auto_clear_at_, now);
  }

  picoseconds next_timer() const override {
    return std::min({next_breath_tick_, detection_ends_, auto_clear_due()});
  }

  void run_timers(picoseconds now, const std::vector<led_fault>& faults) override {
    if (auto_clear_due() == now) {
      interrupt_flags_ = 0;
    }
    if (next_breath_tick_ == now) {
      next_breath_tick_ += breath_tick_;
      for (int engine = 0; engine < 3; ++engine) {
        if (engines_[engine].tick()) {
          raise(now, 0x04, 0x04 << engine);
        }
      }
    }
    if (detection_ends_ == now) {
      detecting_ = false;
      detection_ends_ = not_due;
      record_faults(now, faults, led_fault::open, 0x18, 0x01);
      record_faults(now, faults, led_fault::shorted, 0x30, 0x02);
    }
  }

 private:
  int configuration() const { return pages_[3][0x00]; }
  bool breath_enabled() const { return (configuration() & 0x02) != 0; }
  bool is_switched_on(int cell) const { return (pages_[0][cell / 8] >> cell % 8 & 1) != 0; }

  // On a 3738, by any of its cells.
  bool led_is_switched_on(int led) const {
    for (int cell = 0; cell < 192; ++cell) {
      if (led_in(id_, cell / 16, cell % 16) == led && is_switched_on(cell)) {
        return true;
      }
    }
    return false;
  }

  void select_page(std::uint8_t value) {
    if (lock_ == 0xc5) {
      lock_ = 0;
      page_ = value <= 3 ? value : page_;
    }
  }

  void write_control(std::uint8_t address, std::uint8_t value) {
    const int rising = address == 0x00 ? value & ~configuration() : 0;
    pages_[3][address] = value;
    if (address == 0x0e) {
      for (int index = 0; index < 12; ++index) {
        programs_[index / 4][index % 4] = pages_[3][0x02 + index];
      }
    }
    if ((rising & 0x02) != 0 || (address == 0x0e && breath_enabled())) {
      for (int engine = 0; engine < 3; ++engine) {
        engines_[engine].start(programs_[engine]);
      }
      breath_tick_ = {};
    }
    if ((rising & 0x04) != 0) {
      detecting_ = true;
      detection_ends_ = not_due;
    }
  }

  // A pause keeps the part of a tick already run; a new length of tick starts it over.
  void follow_with_breath(picoseconds now, const slot_timing* timing) {
    if (next_breath_tick_ != not_due) {
      rest_of_tick_ = next_breath_tick_ - now;
      next_breath_tick_ = not_due;
    }
    if (timing != nullptr && breath_enabled()) {
      if (timing->breath_tick != breath_tick_) {
        rest_of_tick_ = breath_tick_ = timing->breath_tick;
      }
      next_breath_tick_ = now + rest_of_tick_;
    }
  }

  picoseconds auto_clear_due() const {
    return interrupt_flags_ != 0 && (interrupt_enable_ & 0x08) != 0 ? auto_clear_at_ : not_due;
  }

  void raise(picoseconds now, int enable, int flag) {
    if ((interrupt_enable_ & enable) == 0) {
      return;
    }
    if (interrupt_flags_ == 0) {
      auto_clear_at_ = now + std::chrono::milliseconds{8};
    }
    interrupt_flags_ |= flag;
  }

  void record_faults(picoseconds now, const std::vector<led_fault>& faults, led_fault kind,
                     int first_address, int flag) {
    for (int cell = 0; cell < 192; ++cell) {
      const int row = cell / 16;
      const int led = led_in(id_, row, cell % 16);
      const bool reports = id_ != part::is32fl3738 || (row % 2 == 0 && cell % 2 == 1);
      if (led < 0 || !reports || !led_is_switched_on(led)) {
        continue;
      }
      std::uint8_t& results = pages_[0][first_address + cell / 8];
      results &= ~(1 << cell % 8);
      if (faults[led] == kind) {
        results |= 1 << cell % 8;
        raise(now, flag, flag);
      }
    }
  }

  part id_;
  std::array<std::array<std::uint8_t, 256>, 4> pages_{};
  int page_ = 0;
  std::uint8_t lock_ = 0;

  std::array<breath_engine::program, 3> programs_{};
  std::array<breath_engine, 3> engines_{};
  picoseconds breath_tick_{0};
  picoseconds rest_of_tick_{0};
  picoseconds next_breath_tick_ = not_due;

  bool detecting_ = false;
  picoseconds detection_ends_ = not_due;

  std::uint8_t interrupt_enable_ = 0;
  std::uint8_t interrupt_flags_ = 0;
  picoseconds auto_clear_at_{0};
};

}  // namespace

std::unique_ptr<registers> make_matrix_registers(part id) {
  return std::make_unique<matrix_registers>(id);
}

}  // namespace is31sim::reference
