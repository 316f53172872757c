#include "models/i2c/device_bus.h"

#include <algorithm>

namespace is31sim::model {

const std::vector<bus_member>& device_bus::members_at(int address) {
  addressed_.clear();
  root_.find(address, addressed_);
  return addressed_;
}

void device_bus::start(picoseconds time) {
  for (const bus_member& member : listening_) {
    member.device->repeated_start(time);
  }
  listening_.clear();
}

bool device_bus::address(picoseconds time, int address, bool is_read) {
  listening_.clear();
  for (const bus_member& member : members_at(address)) {
    if (member.device->start(time, address, is_read)) {
      listening_.push_back(member);
    }
  }
  return !listening_.empty();
}

std::size_t device_bus::write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                              std::size_t count) {
  if (listening_.size() == 1) {
    const std::size_t taken = listening_[0].device->write_burst(time, period, bytes, count);
    if (taken == 0) {
      listening_.clear();
    }
    return taken;
  }
  const auto nacks = [&](const bus_member& member) { return !member.device->write(time, *bytes); };
  listening_.erase(std::remove_if(listening_.begin(), listening_.end(), nacks), listening_.end());
  return listening_.empty() ? 0 : 1;
}

std::uint8_t device_bus::read(picoseconds time) {
  std::uint8_t byte = undriven_byte;
  for (const bus_member& member : listening_) {
    byte &= member.device->read(time);
  }
  return byte;
}

void device_bus::stop(picoseconds time, const measured_timing& /*timing*/) {
  listening_.clear();
  root_.stop(time);
}

}  // namespace is31sim::model
