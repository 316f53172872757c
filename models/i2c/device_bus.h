// One bus from its controller's side: passes each byte to the devices that are addressed.
#pragma once

#include <vector>

#include "models/i2c/bus_segment.h"
#include "models/i2c/byte_link.h"

namespace is31sim::model {

// SDA is open-drain, so where several devices answer, one ACK is enough and read data is ANDed.
class device_bus final : public byte_link {
 public:
  bus_segment& root() { return root_; }

  // Those that are connected at the address. Valid until the next call of this, or of address().
  const std::vector<bus_member>& members_at(int address) {
    addressed_.clear();
    root_.find(address, addressed_);
    return addressed_;
  }
  // As address(), for those that members_at() has just given.
  bool address_members(picoseconds time, int address, bool is_read) {
    listening_.clear();
    for (const bus_member& member : addressed_) {
      if (member.device->start(time, address, is_read)) {
        listening_.push_back(member);
      }
    }
    return !listening_.empty();
  }
  // Of the present message: those at its address, and those that have ACKed all of it so far.
  const std::vector<bus_member>& addressed() const { return addressed_; }
  const std::vector<bus_member>& listening() const { return listening_; }

  void start(picoseconds time) override {
    for (const bus_member& member : listening_) {
      member.device->repeated_start(time);
    }
    listening_.clear();
  }
  bool address(picoseconds time, int address, bool is_read) override;
  std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                    std::size_t count) override {
    if (listening_.size() != 1) {
      return write_to_all(time, *bytes) ? 1 : 0;
    }
    const std::size_t taken = listening_[0].device->write_burst(time, period, bytes, count);
    if (taken == 0) {
      listening_.clear();
    }
    return taken;
  }
  std::uint8_t read(picoseconds time) override;
  void stop(picoseconds time, const measured_timing& /*timing*/) override {
    listening_.clear();
    root_.stop(time);
  }

 private:
  bool write_to_all(picoseconds time, std::uint8_t byte);

  bus_segment root_;
  std::vector<bus_member> addressed_, listening_;
};

}  // namespace is31sim::model
