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
  remote_transfer(connection caller, bool as_raspberry_pi)
      : caller_(std::move(caller)), as_raspberry_pi_(as_raspberry_pi) {}

  const connection& caller() const { return caller_; }
  // False if the program did not send that many messages.
  bool receive(std::size_t count);
  transfer_request request(int bus) const;  // points into this
  // Ends a transfer that the controller cannot make, and says whether it did.
  bool refuse_if_unsupported();
  void end(transfer_status status);
  bool has_ended() const { return error_.has_value(); }
  void reply() const;

 private:
  connection caller_;
  bool as_raspberry_pi_;
  std::vector<std::vector<std::uint8_t>> buffers_;
  std::vector<i2c_message> messages_;
  std::optional<std::int32_t> error_;  // an errno, or 0
};

}  // namespace is31sim::linux_exec
