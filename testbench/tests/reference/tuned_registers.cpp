// The SNLED27351. Its thermal flag is left out.
#include <algorithm>
#include <array>

#include "testbench/tests/reference/registers.h"

namespace is31sim::reference {
namespace {

class tuned_registers final : public registers {
 public:
  tuned_registers() {
    std::fill_n(pages_[4].begin(), 12, 0xcc);
    pages_[3][0x11] = 0x8a;
  }

  void write(std::uint8_t address, std::uint8_t value) override {
    if (address == 0xfd) {
      page_ = value <= 4 && value != 2 ? value : page_;
    } else if (page_ == 3 && address == 0x19) {
      pages_[3][0x19] &= value;
    } else if (is_writable(address)) {
      pages_[page_][address] = value;
      if (page_ == 3 && address == 0x18 && value != 0 && pages_[3][0x17] >= 0x40) {
        tests_ = pages_[3][0x17] & 0xc0;
        test_ends_ = not_due;
      }
    }
  }

  std::uint8_t read(std::uint8_t address) override {
    return address == 0xfd ? page_ : pages_[page_][address];
  }
  void reset(bool /*keep_page*/) override { *this = {}; }

  bool is_enabled() const override { return (pages_[3][0x00] & 1) != 0; }
  int rows_left_out() const override { return pages_[3][0x14] < 12 ? pages_[3][0x14] : 0; }
  bool wants_sleep() const override { return !is_enabled() && (pages_[3][0x1a] & 2) != 0; }
  void wake() override { pages_[3][0x1a] = 0; }

  cell_drive drive(int row, int column) const override {
    const int steps = pages_[4][row] == 1 || pages_[4][row] == 2 ? 3 : pages_[4][row];
    return {is_on(16 * row + column) ? pages_[1][16 * row + column] : 0, steps / 255.0};
  }

  void follow_scan(picoseconds now, const slot_timing* timing) override {
    if (timing == nullptr || tests_ == 0) {
      test_ends_ = not_due;
    } else if (test_ends_ == not_due) {
      test_ends_ = now + timing->rows * timing->length();
    }
  }

  picoseconds next_timer() const override { return test_ends_; }

  void run_timers(picoseconds now, const std::vector<led_fault>& faults) override {
    if (test_ends_ != now) {
      return;
    }
    for (int led = 0; led < 16 * (12 - rows_left_out()); ++led) {
      record(led, 0x80, 0x18, faults[led] == led_fault::open);
      record(led, 0x40, 0x30, faults[led] == led_fault::shorted);
    }
    pages_[3][0x17] = pages_[3][0x18] = 0;
    pages_[3][0x19] |= tests_;
    tests_ = 0;
    test_ends_ = not_due;
  }

 private:
  bool is_on(int led) const { return (pages_[0][led / 8] >> led % 8 & 1) != 0; }

  bool is_writable(int address) const {
    if (page_ == 3) {
      return address == 0x00 || (address >= 0x13 && address <= 0x1a);
    }
    return address < (page_ == 0 ? 24 : page_ == 1 ? 192 : 12);
  }

  void record(int led, int test, int first_address, bool found) {
    if ((tests_ & test) != 0 && is_on(led)) {
      std::uint8_t& results = pages_[0][first_address + led / 8];
      results = (results & ~(1 << led % 8)) | (found ? 1 << led % 8 : 0);
    }
  }

  std::array<std::array<std::uint8_t, 256>, 5> pages_{};
  int page_ = 0;
  int tests_ = 0;
  picoseconds test_ends_ = not_due;
};

}  // namespace

std::unique_ptr<registers> make_tuned_registers() { return std::make_unique<tuned_registers>(); }

}  // namespace is31sim::reference
