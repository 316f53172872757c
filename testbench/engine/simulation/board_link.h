// One of the board's buses a byte at a time: its devices, injected faults and the log.
#pragma once

#include <cstdint>
#include <functional>

#include "models/chips/common/chip_core.h"
#include "models/i2c/device_bus.h"
#include "models/i2c/master_timing.h"
#include "testbench/engine/simulation/byte_losses.h"
#include "testbench/engine/simulation/transaction_log.h"
#include "testbench/engine/simulation/transfer.h"

namespace is31sim {

class board_link final : public model::byte_link {
 public:
  // Called when several devices have ACKed an address.
  using clash_handler = std::function<void(picoseconds time, int address)>;

  board_link(model::device_bus& devices, transaction_log& log, const model::chip_list& chips,
             byte_losses& board_losses, clash_handler on_clash);

  // What the wire does not show of a transfer by our own master. Null when it has ended.
  void announce(const transfer_request* request, const model::master_timing& timing);

  void start(picoseconds time) override;
  bool address(picoseconds time, int address, bool is_read) override;
  std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                    std::size_t count) override;
  std::uint8_t read(picoseconds time) override;
  void stop(picoseconds time, const model::measured_timing& timing) override;
  void overhear_address(picoseconds time, bool acknowledged) override;
  void overhear_data(picoseconds time, std::uint8_t byte, bool acknowledged) override;
  bool read_follows() const override { return read_follows_; }

  void expect_users_modules() { users_modules_may_answer_ = true; }
  void lose_byte(std::int64_t nth) { own_losses_.lose(nth); }
  // Whether a byte to come may be refused, or reach another device, by a fault already injected.
  bool has_fault_in_store() const { return !own_losses_.is_empty() || !board_losses_.is_empty(); }
  void flip_bit(std::int64_t nth, int bit) { own_losses_.flip(nth, bit); }
  bool last_byte_was_lost() const { return last_byte_was_lost_; }
  void break_off(picoseconds time);  // the bus is stuck

 private:
  bool next_byte_is_lost() {
    last_byte_was_lost_ = false;
    flipped_bits_ = 0;
    if (has_fault_in_store()) {
      count_byte();
    }
    return last_byte_was_lost_;
  }
  void count_byte();
  std::size_t write_with_faults(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                                std::size_t count);

  model::device_bus& devices_;
  transaction_log& log_;
  const model::chip_list& chips_;
  clash_handler on_clash_;

  const transfer_request* request_ = nullptr;
  std::size_t next_message_ = 0;
  picoseconds lead_in_{0};
  picoseconds lead_out_{0};
  bool read_follows_ = true;
  bool users_modules_may_answer_ = false;

  byte_losses own_losses_;
  byte_losses& board_losses_;
  bool last_byte_was_lost_ = false;
  std::uint8_t flipped_bits_ = 0;  // of the byte last counted
};

}  // namespace is31sim
