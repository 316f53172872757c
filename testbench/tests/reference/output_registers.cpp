// The IS31FL3235A, 3236 and 3236A.
#include <array>

#include "testbench/tests/reference/registers.h"

namespace is31sim::reference {
namespace {

class output_registers final : public registers {
 public:
  explicit output_registers(part id)
      : first_pwm_(id == part::is31fl3235a ? 0x05 : 0x01),
        first_control_(id == part::is31fl3235a ? 0x2a : 0x26) {}

  void write(std::uint8_t address, std::uint8_t value) override {
    written_[address] = value;
    if (address == 0x25) {
      updated_ = written_;
    }
  }

  std::uint8_t read(std::uint8_t /*address*/) override { return 0; }
  bool resets(std::uint8_t address, std::optional<std::uint8_t> written) const override {
    return written && address == 0x4f;
  }
  void reset(bool /*keep_page*/) override { written_ = updated_ = {}; }

  bool is_enabled() const override { return (written_[0x00] & 1) != 0; }
  int frequency_code() const override { return written_[0x4b] & 1; }

  cell_drive drive(int /*row*/, int column) const override {
    const int control = updated_[first_control_ + column];
    const bool is_on = (control & 1) != 0 && (written_[0x4a] & 1) == 0;
    return {is_on ? updated_[first_pwm_ + column] : 0, 1.0 / (1 + (control >> 1 & 3))};
  }

 private:
  int first_pwm_;
  int first_control_;
  std::array<std::uint8_t, 256> written_{};
  std::array<std::uint8_t, 256> updated_{};
};

}  // namespace

std::unique_ptr<registers> make_output_registers(part id) {
  return std::make_unique<output_registers>(id);
}

}  // namespace is31sim::reference
