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
  const std::vector<bus_member>& members_at(int address);
  // Of the present message: those at its address, and those that have ACKed all of it so far.
  const std::vector<bus_member>& addressed() const { return addressed_; }
  const std::vector<bus_member>& listening() const { return listening_; }

  void start(picoseconds time) override;
  bool address(picoseconds time, int address, bool is_read) override;
  std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                    std::size_t count) override;
  std::uint8_t read(picoseconds time) override;
  void stop(picoseconds time, const measured_timing& timing) override;

 private:
  bus_segment root_;
  std::vector<bus_member> addressed_, listening_;
};

}  // namespace is31sim::model
