// An LED driver's core as a device on a bus.
#pragma once

#include <utility>

#include "models/chips/common/chip_core.h"
#include "models/devices/modelled_device.h"

namespace is31sim::model {

class chip_device final : public modelled_device {
 public:
  explicit chip_device(chip_core& core) : core_(core) {}

  bool start(picoseconds time, int /*address*/, bool is_read) override {
    addressed_ = true;
    return core_.start(time, is_read);
  }
  bool write(picoseconds time, std::uint8_t byte) override {
    return core_.write(time, picoseconds{0}, &byte, 1) == 1;
  }
  std::size_t write_burst(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                          std::size_t count) override {
    return core_.write(time, period, bytes, count);
  }
  std::uint8_t read(picoseconds time) override { return core_.read(time); }
  // Moving every core to every STOP would make each transaction cost as much as the board is big.
  void stop(picoseconds time) override {
    if (std::exchange(addressed_, false) || core_.part().has(feature::sleep)) {
      core_.stop(time);
    }
  }

  std::optional<bool> expected_ack(picoseconds time, bool is_read) const override {
    return core_.would_acknowledge(time, is_read);
  }
  bool next_read_is_known() const override {
    return core_.is_known(core_.status().page, core_.pointer());
  }

 private:
  chip_core& core_;
  bool addressed_ = false;
};

}  // namespace is31sim::model
