#include "models/i2c/bus_segment.h"

#include <algorithm>
#include <stdexcept>

namespace is31sim::model {

void bus_segment::attach(int address, const bus_member& member) {
  if (address < 0 || address >= address_count) {
    throw std::invalid_argument("a device needs a 7-bit address, from 0x00 to 0x7f");
  }
  if (members_[address].device != nullptr) {
    throw std::invalid_argument("the address " + hex_address(address) + " is taken");
  }
  members_[address] = member;
  if (std::find(devices_.begin(), devices_.end(), member.device) == devices_.end()) {
    devices_.push_back(member.device);
  }
}

void bus_segment::find_in_branches(int address, std::vector<bus_member>& found) const {
  for (const bus_segment* branch : branches_) {
    if (branch->connected_) {
      branch->find(address, found);
    }
  }
}

// The branches come first, since a switch moves at the STOP.
void bus_segment::stop(picoseconds time) const {
  for (const bus_segment* branch : branches_) {
    if (branch->connected_) {
      branch->stop(time);
    }
  }
  for (i2c_device* device : devices_) {
    device->stop(time);
  }
}

}  // namespace is31sim::model
