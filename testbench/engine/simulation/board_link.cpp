#include "testbench/engine/simulation/board_link.h"

#include <algorithm>

namespace is31sim {
namespace {

constexpr std::uint8_t undriven_byte = 0xff;

// `w1 0x00 r1`, or its first half from a master that holds the bus for the read.
bool is_ping(const transfer_request& request) {
  const i2c_message* asked = request.messages;
  if (asked[0].size != 1 || asked[0].data[0] != 0) {
    return false;
  }
  return request.count == 1 ? request.hold_bus
                            : request.count == 2 && asked[1].is_read && asked[1].size == 1 &&
                                  asked[1].address == asked[0].address;
}

}  // namespace

board_link::board_link(model::byte_link& to_chips, transaction_log& log,
                       const model::chip_list& chips, const std::vector<int>& devices)
    : to_chips_(to_chips), log_(log) {
  for (const model::chip_core* chip : chips) {
    chips_.at(chip->setup().address) = chip;
  }
  for (const int address : devices) {
    devices_.set(address);
  }
}

void board_link::announce(const transfer_request* request, const model::master_timing& timing) {
  request_ = request;
  next_message_ = 0;
  lead_in_ = request != nullptr ? timing.lead_in : picoseconds{0};
  lead_out_ = request != nullptr ? timing.lead_out : picoseconds{0};
}

bool board_link::next_byte_is_lost() {
  ++bytes_seen_;
  if (losses_.empty() || *losses_.begin() != bytes_seen_) {
    return false;
  }
  losses_.erase(losses_.begin());
  last_loss_ = bytes_seen_;
  log_.note_fault();
  return true;
}

void board_link::start(picoseconds time) { log_.start(time - lead_in_); }

bool board_link::address(picoseconds time, int address, bool is_read) {
  model::seen_message& message = log_.begin_message(time, address, is_read);
  read_follows_ = true;
  if (request_ != nullptr && next_message_ < request_->count) {
    message.length_is_known = true;
    message.length_asked = request_->messages[next_message_++].size;
    read_follows_ = message.length_asked > 0;
    if (request_->nack_expected) {
      log_.expect_nack();
    }
    if (!message.is_read && log_.has_one_message() && is_ping(*request_)) {
      log_.note_ping();
    }
  }
  talking_to_device_ = devices_[address];
  if (next_byte_is_lost()) {
    return false;
  }
  message.address_acknowledged = talking_to_device_ || to_chips_.address(time, address, is_read);
  if (!message.address_acknowledged && chip_at(address) != nullptr &&
      chip_at(address)->is_absent()) {
    log_.note_fault();
  }
  return message.address_acknowledged;
}

std::size_t board_link::write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                              std::size_t count) {
  std::size_t taken = 0;
  if (!next_byte_is_lost()) {
    if (!losses_.empty()) {
      count = std::min<std::size_t>(count, *losses_.begin() - bytes_seen_);
    }
    taken = talking_to_device_ ? count : to_chips_.write(time, period, bytes, count);
  }
  const std::size_t on_the_wire = std::max<std::size_t>(taken, 1);
  bytes_seen_ += static_cast<std::int64_t>(on_the_wire) - 1;
  log_.add_data(bytes, on_the_wire, taken == 0);
  return taken;
}

std::uint8_t board_link::read(picoseconds time) {
  const bool lost = next_byte_is_lost();
  const std::uint8_t byte = lost || talking_to_device_ ? undriven_byte : to_chips_.read(time);
  log_.add_data(&byte, 1, lost);
  return byte;
}

void board_link::stop(picoseconds time, const model::measured_timing& timing) {
  to_chips_.stop(time, timing);
  log_.stop(time + lead_out_, timing);
}

void board_link::break_off(picoseconds time) {
  if (log_.is_open()) {
    log_.note_fault();
    to_chips_.stop(time, {});
    log_.stop(time, {});
  }
}

}  // namespace is31sim
