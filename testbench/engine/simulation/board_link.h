// The board's bus a byte at a time: its chips, its other devices, injected faults and the log.
#pragma once

#include <array>
#include <bitset>
#include <set>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/byte_link.h"
#include "models/i2c/master_timing.h"
#include "testbench/engine/simulation/transaction_log.h"
#include "testbench/engine/simulation/transfer.h"

namespace is31sim {

class board_link final : public model::byte_link {
 public:
  board_link(model::byte_link& to_chips, transaction_log& log, const model::chip_list& chips,
             const std::vector<int>& devices);

  // What the wire does not show of a transfer by our own master. Null when it has ended.
  void announce(const transfer_request* request, const model::master_timing& timing);

  void start(picoseconds time) override;
  bool address(picoseconds time, int address, bool is_read) override;
  std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                    std::size_t count) override;
  std::uint8_t read(picoseconds time) override;
  void stop(picoseconds time, const model::measured_timing& timing) override;
  bool read_follows() const override { return read_follows_; }

  void lose_byte(std::int64_t nth) { losses_.insert(bytes_seen_ + nth); }
  bool last_byte_was_lost() const { return last_loss_ == bytes_seen_; }
  void break_off(picoseconds time);  // the bus is stuck

  const model::chip_core* chip_at(int address) const { return chips_[address & 0x7f]; }

 private:
  bool next_byte_is_lost();

  model::byte_link& to_chips_;
  transaction_log& log_;
  std::array<const model::chip_core*, 128> chips_{};
  std::bitset<128> devices_;
  bool talking_to_device_ = false;

  const transfer_request* request_ = nullptr;
  std::size_t next_message_ = 0;
  picoseconds lead_in_{0};
  picoseconds lead_out_{0};
  bool read_follows_ = true;

  std::int64_t bytes_seen_ = 0;
  std::set<std::int64_t> losses_;  // by their number in the whole run, from 1
  std::int64_t last_loss_ = -1;
};

}  // namespace is31sim
