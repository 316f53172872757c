// Our I2C master: the order and the times of a transfer's symbols, at either level of detail.
#pragma once

#include "models/i2c/master_timing.h"
#include "testbench/engine/simulation/board_link.h"
#include "testbench/engine/simulation/transfer.h"

namespace is31sim {

class bus_master {
 public:
  explicit bus_master(board_link& link) : link_(link) {}
  virtual ~bus_master() = default;

  // `request` stays valid until release().
  void begin(const transfer_request& request, picoseconds time, const model::master_timing& timing);
  void release();

  virtual picoseconds next_step() const = 0;   // `never` once the end is known
  virtual void step(picoseconds horizon) = 0;  // may also do what comes up to `horizon`
  // Inside a step: something has happened that may come before its horizon.
  void interrupt() { horizon_ = picoseconds::min(); }

  picoseconds end_time() const { return symbol_ == symbol::end ? symbol_start_ : model::never; }
  transfer_status status() const { return status_; }
  bool holds_bus() const { return holds_bus_; }  // from a START to its STOP

  // The master gives up at the first symbol that begins in this time.
  void set_stuck(picoseconds from, picoseconds until);
  bool is_stuck(picoseconds time) const { return time >= stuck_from_ && time < stuck_until_; }
  picoseconds stuck_until() const { return stuck_until_; }

 protected:
  enum class symbol { idle, start, repeated_start, address, write, read, stop, end };

  virtual void on_begin() {}
  // These move on past the present symbol, or past `bytes` written bytes.
  void finish_symbol(bool acknowledged = true);
  void finish_start();
  void finish_address(bool acknowledged);
  void finish_data(bool acknowledged, std::size_t bytes);
  void finish_stop();
  void give_up();

  bool is_sending() const { return symbol_ != symbol::idle && symbol_ != symbol::end; }
  picoseconds condition_time() const;  // of the SDA edge that makes a START or a STOP
  const i2c_message& message() const { return request_->messages[message_index_]; }
  std::uint8_t* data() const { return message().data + byte_index_; }
  std::size_t bytes_left() const { return message().size - byte_index_; }

  board_link& link_;
  model::master_timing timing_{};
  symbol symbol_ = symbol::idle;
  picoseconds symbol_start_{0};
  picoseconds horizon_{0};  // for a step that goes on past what a chip can hear

 private:
  void after_byte(bool acknowledged, transfer_status nack);

  const transfer_request* request_ = nullptr;
  std::size_t message_index_ = 0;
  std::size_t byte_index_ = 0;
  transfer_status status_ = transfer_status::ok;
  bool holds_bus_ = false;
  picoseconds stuck_from_{0};
  picoseconds stuck_until_{0};
};

}  // namespace is31sim
