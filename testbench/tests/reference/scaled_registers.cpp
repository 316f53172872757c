// The IS31FL3741 and 3741A.
#include <algorithm>
#include <array>
#include <utility>

#include "testbench/tests/reference/registers.h"

namespace is31sim::reference {
namespace {

class scaled_registers final : public registers {
 public:
  scaled_registers(part id, int address) : id_(id), address_(address) { pages_[4][0x02] = 0x55; }

  void write(std::uint8_t address, std::uint8_t value) override {
    if (address == 0xfe) {
      lock_ = value;
    } else if (address == 0xfd && lock_ == 0xc5) {
      lock_ = 0;
      page_ = value <= 4 ? value : page_;
    } else if (address == 0xf0) {
      interrupt_enable_ = value;
    } else if (is_writable(address)) {
      if (page_ == 4 && address == 0x00 && osde(configuration()) == 0 && osde(value) != 0) {
        sought_ = osde(value) == 2 ? led_fault::shorted : led_fault::open;
        detection_ends_ = not_due;
      }
      pages_[page_][address] = value;
    }
  }

  std::uint8_t read(std::uint8_t address) override {
    if (address == 0xfc || address == 0xfe) {
      return address == 0xfc ? address_ << 1 : lock_;
    }
    return address == 0xf1 ? std::exchange(interrupt_flags_, 0) : pages_[page_][address];
  }

  bool resets(std::uint8_t address, std::optional<std::uint8_t> written) const override {
    return page_ == 4 && address == 0x3f && written == 0xae;
  }

  void reset(bool keep_page) override {
    const int page = keep_page ? page_ : 0;
    *this = scaled_registers(id_, address_);
    page_ = page;
  }

  bool is_enabled() const override { return (configuration() & 1) != 0; }
  int frequency_code() const override { return pages_[4][0x36] & 0x0f; }
  int rows_left_out() const override {
    return configuration() >> 4 <= 8 ? configuration() >> 4 : 0;
  }
  bool drives_rows() const override { return configuration() >> 4 != 8; }
  bool intb() const override { return interrupt_flags_ == 0; }

  cell_drive drive(int row, int column) const override {
    const int index = column < 30 ? 30 * row + column : 270 + 9 * row + column - 30;
    const int scale = pages_[2 + index / 180][index % 180];
    return {scale == 0 ? 0 : pages_[index / 180][index % 180],
            pages_[4][0x01] / 256.0 * scale / 256};
  }

  void follow_scan(picoseconds now, const slot_timing* timing) override {
    if (timing == nullptr || sought_ == led_fault::none) {
      detection_ends_ = not_due;
    } else if (detection_ends_ == not_due) {
      detection_ends_ = now + 2 * timing->rows * timing->length();
    }
    auto_clear_at_ = std::max(auto_clear_at_, now);
  }

  picoseconds next_timer() const override { return std::min(detection_ends_, auto_clear_due()); }

  void run_timers(picoseconds now, const std::vector<led_fault>& faults) override {
    if (auto_clear_due() == now) {
      interrupt_flags_ = 0;
    }
    if (detection_ends_ != now) {
      return;
    }
    const int flag = (sought_ == led_fault::open ? 1 : 2) & interrupt_enable_;
    for (int led = 0; led < 39 * (9 - rows_left_out()); ++led) {
      std::uint8_t& results = pages_[4][0x03 + 5 * (led / 39) + led % 39 / 8];
      results &= ~(1 << led % 39 % 8);
      if (faults[led] == sought_) {
        results |= 1 << led % 39 % 8;
        auto_clear_at_ =
            interrupt_flags_ == 0 ? now + std::chrono::milliseconds{8} : auto_clear_at_;
        interrupt_flags_ |= flag;
      }
    }
    sought_ = led_fault::none;
    detection_ends_ = not_due;
  }

 private:
  static int osde(int configuration) { return configuration >> 1 & 3; }
  int configuration() const { return pages_[4][0x00]; }

  bool is_writable(int address) const {
    if (page_ == 4) {
      return address <= 0x02 || (address == 0x36 && id_ == part::is31fl3741a);
    }
    return address <= (page_ % 2 == 0 ? 0xb3 : 0xaa);
  }

  picoseconds auto_clear_due() const {
    return interrupt_flags_ != 0 && (interrupt_enable_ & 0x10) != 0 ? auto_clear_at_ : not_due;
  }

  part id_;
  int address_;
  std::array<std::array<std::uint8_t, 256>, 5> pages_{};
  int page_ = 0;
  std::uint8_t lock_ = 0;

  led_fault sought_ = led_fault::none;
  picoseconds detection_ends_ = not_due;
  std::uint8_t interrupt_enable_ = 0;
  std::uint8_t interrupt_flags_ = 0;
  picoseconds auto_clear_at_{0};
};

}  // namespace

std::unique_ptr<registers> make_scaled_registers(part id, int address) {
  return std::make_unique<scaled_registers>(id, address);
}

}  // namespace is31sim::reference
