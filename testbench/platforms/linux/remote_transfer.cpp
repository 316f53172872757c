#include "testbench/platforms/linux/remote_transfer.h"

#include <algorithm>
#include <cerrno>

#include "testbench/platforms/linux/protocol.h"

namespace is31sim::linux_exec {
namespace {

std::int32_t errno_of(transfer_status status, bool as_raspberry_pi) {
  switch (status) {
    case transfer_status::ok:
      return 0;
    case transfer_status::address_nack:
      return as_raspberry_pi ? EREMOTEIO : ENXIO;
    case transfer_status::data_nack:
      return as_raspberry_pi ? EREMOTEIO : EIO;
    default:
      return ETIMEDOUT;
  }
}

}  // namespace

bool remote_transfer::receive(std::size_t count) {
  buffers_.resize(count);
  for (std::vector<std::uint8_t>& buffer : buffers_) {
    is31sim_message_header header{};
    if (!caller_.receive(&header, sizeof header) || header.size > IS31SIM_LONGEST_MESSAGE) {
      return false;
    }
    buffer.resize(header.size);
    if (header.is_read == 0 && !caller_.receive(buffer.data(), buffer.size())) {
      return false;
    }
    // A controller sends the low seven bits of an address that is too large.
    messages_.push_back({header.address & 0x7f, header.is_read != 0, buffer.data(), buffer.size()});
  }
  return true;
}

transfer_request remote_transfer::request(int bus) const {
  return {messages_.data(), messages_.size(), false, false, bus};
}

bool remote_transfer::refuse_if_unsupported() {
  const auto is_read = [](const i2c_message& message) { return message.is_read; };
  if (as_raspberry_pi_ && std::any_of(messages_.begin(), messages_.end() - 1, is_read)) {
    error_ = EOPNOTSUPP;
  }
  return has_ended();
}

void remote_transfer::end(transfer_status status) { error_ = errno_of(status, as_raspberry_pi_); }

void remote_transfer::reply() const {
  const std::int32_t error = error_.value_or(ETIMEDOUT);
  caller_.send(&error, sizeof error);
  for (const i2c_message& message : messages_) {
    if (error == 0 && message.is_read) {
      caller_.send(message.data, message.size);
    }
  }
}

}  // namespace is31sim::linux_exec
