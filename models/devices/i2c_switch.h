// The TCA9548A and PCA9548A: one register, with no address, that has a bit for each channel.
#pragma once

#include <array>

#include "models/devices/modelled_device.h"
#include "models/i2c/bus_segment.h"

namespace is31sim::model {

class i2c_switch final : public modelled_device {
 public:
  static constexpr int channel_count = 8;

  static constexpr double max_bus_hz = 400e3;
  static constexpr picoseconds shortest_high = std::chrono::nanoseconds{600};  // tHIGH

  // `from_power_on` is false for a capture that starts late, when the selection is unknown.
  explicit i2c_switch(bus_segment& upstream, bool from_power_on = true)
      : selection_is_known_(from_power_on) {
    for (bus_segment& each : channels_) {
      upstream.add_branch(each);
    }
  }

  bus_segment& channel(int number) { return channels_.at(number); }

  bool start(picoseconds /*time*/, int /*address*/, bool /*is_read*/) override { return true; }
  bool write(picoseconds /*time*/, std::uint8_t byte) override {
    selection_ = byte;
    selection_is_known_ = true;
    return true;
  }
  std::uint8_t read(picoseconds /*time*/) override { return selection_; }
  void stop(picoseconds /*time*/) override {
    for (int number = 0; number < channel_count; ++number) {
      channels_[number].connect((selection_ >> number & 1U) != 0);
    }
  }

  std::optional<bool> expected_ack(picoseconds /*time*/, bool /*is_read*/) const override {
    return true;
  }
  bool next_read_is_known() const override { return selection_is_known_; }

 private:
  std::array<bus_segment, channel_count> channels_;
  std::uint8_t selection_ = 0;
  bool selection_is_known_;
};

}  // namespace is31sim::model
