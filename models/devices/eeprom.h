// A 24Cxx EEPROM.
#pragma once

#include <map>
#include <vector>

#include "models/devices/device_parts.h"
#include "models/devices/modelled_device.h"

namespace is31sim::model {

class eeprom final : public modelled_device {
 public:
  // tWR. This is the datasheets' maximum, which is what firmware must allow for.
  static constexpr picoseconds write_cycle = std::chrono::milliseconds{5};

  // What `image` does not cover is erased. Throws std::invalid_argument if it is too long.
  eeprom(const device_part& part, const std::vector<std::uint8_t>& image);

  bool start(picoseconds time, int address, bool is_read) override;
  bool write(picoseconds time, std::uint8_t byte) override;
  std::uint8_t read(picoseconds time) override;
  void stop(picoseconds time) override;
  void repeated_start(picoseconds /*time*/) override { page_buffer_.clear(); }

  std::optional<bool> expected_ack(picoseconds time, bool is_read) const override;
  bool next_read_is_known() const override { return pointer_is_known_ && known_[pointer_]; }
  void was_found_ready() override { busy_until_ = {}; }

 private:
  const device_part& part_;
  std::vector<std::uint8_t> memory_;
  std::vector<bool> known_;                  // from the image, or written since
  std::map<int, std::uint8_t> page_buffer_;  // by word address; the STOP stores it
  int pointer_ = 0;
  bool pointer_is_known_ = false;
  int next_pointer_ = 0;
  int address_bytes_due_ = 0;
  picoseconds busy_until_{0};
};

}  // namespace is31sim::model
