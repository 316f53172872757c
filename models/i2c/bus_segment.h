// The devices on one pair of wires: a controller's own, or one channel of a switch.
#pragma once

#include <is31sim/i2c_device.h>

#include <array>
#include <vector>

#include "models/i2c/transaction.h"

namespace is31sim::model {

struct bus_member {
  i2c_device* device = nullptr;
  bool is_chip = false;  // an LED driver
  int index = 0;         // in its owner's list of chips, or of other devices
};

inline chip_set chips_among(const std::vector<bus_member>& members) {
  chip_set chips = 0;
  for (const bus_member& member : members) {
    chips |= member.is_chip ? only_chip(member.index) : 0;
  }
  return chips;
}

class bus_segment {
 public:
  // Throws std::invalid_argument if the address is taken on this segment, or has over 7 bits.
  void attach(int address, const bus_member& member);
  void add_branch(bus_segment& channel) { branches_.push_back(&channel); }

  bool is_connected() const { return connected_; }
  void connect(bool connected) { connected_ = connected; }

  // These reach into the branches that are connected.
  void find(int address, std::vector<bus_member>& found) const {
    if (members_[address].device != nullptr) {
      found.push_back(members_[address]);
    }
    if (!branches_.empty()) {
      find_in_branches(address, found);
    }
  }
  void stop(picoseconds time) const;

 private:
  void find_in_branches(int address, std::vector<bus_member>& found) const;

  std::array<bus_member, address_count> members_{};
  std::vector<i2c_device*> devices_;  // each once, however many addresses it has
  std::vector<bus_segment*> branches_;
  bool connected_ = false;  // to the segment above it
};

}  // namespace is31sim::model
