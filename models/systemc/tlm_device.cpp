#include "models/systemc/tlm_device.h"

#include <utility>

namespace is31sim::model {

tlm_device::answer tlm_device::send(int address, bool is_read, std::vector<std::uint8_t> data,
                                    i2c_extension extension, sc_core::sc_time& delay) {
  const auto status = initiator_.send(address, is_read, data.data(), data.size(), extension, delay);
  return {status, std::move(data)};
}

void tlm_device::prepare(const tlm_message& message, const sc_core::sc_time& byte_time,
                         sc_core::sc_time& delay) {
  i2c_extension extension;
  extension.byte_time = byte_time;
  extension.repeated_start_follows = message.repeated_start_follows;
  std::vector<std::uint8_t> data(message.size, undriven_byte);
  if (!message.is_read) {
    data.assign(message.data, message.data + message.size);
  }
  prepared_ = send(message.address, message.is_read, std::move(data), extension, delay);
}

tlm_device::answer tlm_device::fetch_byte() {
  sc_core::sc_time delay;
  position_ = 0;
  return send(address_, true, {undriven_byte}, {}, delay);
}

bool tlm_device::start(picoseconds /*time*/, int address, bool is_read) {
  address_ = address;
  position_ = 0;
  playing_ = std::exchange(prepared_, std::nullopt);
  if (!playing_ && !is_read) {
    unsent_write_.emplace();
    return true;
  }
  if (!playing_) {
    playing_ = fetch_byte();
  }
  // Only the master can NACK a byte that is read, so there any error falls on the address.
  return is_read && !playing_->data.empty() ? playing_->status == tlm::TLM_OK_RESPONSE
                                            : playing_->status != tlm::TLM_ADDRESS_ERROR_RESPONSE;
}

bool tlm_device::write(picoseconds /*time*/, std::uint8_t byte) {
  if (unsent_write_) {
    unsent_write_->push_back(byte);
    return true;
  }
  return playing_->status == tlm::TLM_OK_RESPONSE || ++position_ < playing_->data.size();
}

std::uint8_t tlm_device::read(picoseconds /*time*/) {
  if (position_ == playing_->data.size()) {
    playing_ = fetch_byte();
  }
  return playing_->data[position_++];
}

void tlm_device::end_message(bool repeated_start_follows) {
  if (auto data = std::exchange(unsent_write_, std::nullopt)) {
    i2c_extension extension;
    extension.repeated_start_follows = repeated_start_follows;
    sc_core::sc_time delay;
    send(address_, false, std::move(*data), extension, delay);
  }
}

}  // namespace is31sim::model
