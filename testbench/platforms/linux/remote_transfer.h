// A transfer that a program has asked for, and waits to hear the end of.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "testbench/engine/simulation/transfer.h"
#include "testbench/platforms/linux/connection.h"

namespace is31sim::linux_exec {

class remote_transfer {
 public:
  explicit remote_transfer(connection caller) : caller_(std::move(caller)) {}

  const connection& caller() const { return caller_; }
  // False if the program did not send that many messages.
  bool receive(std::size_t count);
  transfer_request request(int bus) const;  // points into this
  void end(transfer_status status) { status_ = status; }
  bool has_ended() const { return status_.has_value(); }
  void reply() const;

 private:
  connection caller_;
  std::vector<std::vector<std::uint8_t>> buffers_;
  std::vector<i2c_message> messages_;
  std::optional<transfer_status> status_;
};

}  // namespace is31sim::linux_exec
