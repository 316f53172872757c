#include "models/i2c/device_bus.h"

#include <algorithm>

namespace is31sim::model {

bool device_bus::address(picoseconds time, int address, bool is_read) {
  members_at(address);
  return address_members(time, address, is_read);
}

bool device_bus::write_to_all(picoseconds time, std::uint8_t byte) {
  const auto nacks = [&](const bus_member& member) { return !member.device->write(time, byte); };
  listening_.erase(std::remove_if(listening_.begin(), listening_.end(), nacks), listening_.end());
  return !listening_.empty();
}

std::uint8_t device_bus::read(picoseconds time) {
  std::uint8_t byte = undriven_byte;
  for (const bus_member& member : listening_) {
    byte &= member.device->read(time);
  }
  return byte;
}

}  // namespace is31sim::model
