// The IS31FL3235A.
#include <array>

#include "testbench/tests/reference/registers.h"

namespace is31sim::reference {
namespace {

class output_registers final : public registers {
 public:
  void write(std::uint8_t address, std::uint8_t value) override {
    written_[address] = value;
    if (address == 0x25) {
      updated_ = written_;
    }
  }

  std::uint8_t read(std::uint8_t /*address*/) override { return 0; }
  bool resets(std::uint8_t address, bool is_read) const override {
    return !is_read && address == 0x4f;
  }
  void reset(bool /*keep_page*/) override { written_ = updated_ = {}; }

  bool is_enabled() const override { return (written_[0x00] & 1) != 0; }
  int frequency_code() const override { return written_[0x4b] & 1; }

  cell_drive drive(int /*row*/, int column) const override {
    const int control = updated_[0x2a + column];
    const bool is_on = (control & 1) != 0 && (written_[0x4a] & 1) == 0;
    return {is_on ? updated_[0x05 + column] : 0, 1.0 / (1 + (control >> 1 & 3))};
  }

 private:
  std::array<std::uint8_t, 256> written_{};
  std::array<std::uint8_t, 256> updated_{};
};

}  // namespace

std::unique_ptr<registers> make_output_registers() { return std::make_unique<output_registers>(); }

}  // namespace is31sim::reference
