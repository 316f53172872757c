#include "testbench/platforms/linux/remote_transfer.h"

#include <cerrno>

#include "testbench/platforms/linux/protocol.h"

namespace is31sim::linux_exec {
namespace {

std::int32_t errno_of(transfer_status status) {
  switch (status) {
    case transfer_status::ok:
      return 0;
    case transfer_status::address_nack:
      return ENXIO;
    case transfer_status::data_nack:
      return EIO;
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

void remote_transfer::reply() const {
  const std::int32_t error = errno_of(status_.value_or(transfer_status::bus_stuck));
  caller_.send(&error, sizeof error);
  for (const i2c_message& message : messages_) {
    if (error == 0 && message.is_read) {
      caller_.send(message.data, message.size);
    }
  }
}

}  // namespace is31sim::linux_exec
