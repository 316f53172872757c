#include "testbench/engine/simulation/board_link.h"

#include <algorithm>
#include <utility>

namespace is31sim {
namespace {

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

board_link::board_link(model::device_bus& devices, transaction_log& log,
                       const model::chip_list& chips, byte_losses& board_losses,
                       clash_handler on_clash)
    : devices_(devices),
      log_(log),
      chips_(chips),
      on_clash_(std::move(on_clash)),
      board_losses_(board_losses) {}

void board_link::announce(const transfer_request* request, const model::master_timing& timing) {
  request_ = request;
  next_message_ = 0;
  lead_in_ = request != nullptr ? timing.lead_in : picoseconds{0};
  lead_out_ = request != nullptr ? timing.lead_out : picoseconds{0};
}

void board_link::count_byte() {
  const bool lost_here = own_losses_.count_one();
  last_byte_was_lost_ = board_losses_.count_one() || lost_here;
  flipped_bits_ = own_losses_.take_flips() ^ board_losses_.take_flips();
  if (last_byte_was_lost_ || flipped_bits_ != 0) {
    log_.note_fault();
  }
}

void board_link::start(picoseconds time) {
  devices_.start(time);
  log_.start(time - lead_in_);
}

bool board_link::address(picoseconds time, int address, bool is_read) {
  // With the direction flipped, master and device would talk past each other.
  last_byte_was_lost_ = next_byte_is_lost() || (flipped_bits_ & 1U) != 0;
  const int arrived = address ^ (flipped_bits_ >> 1U);
  model::seen_message& message =
      log_.begin_message(time, address, is_read, devices_.members_at(arrived));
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
  if (last_byte_was_lost_ || flipped_bits_ != 0) {
    log_.note_fault();  // begin_message() may have begun a new transaction
  }
  if (last_byte_was_lost_) {
    return false;
  }
  message.address_acknowledged = devices_.address_members(time, arrived, is_read);
  if (devices_.listening().size() > 1) {
    on_clash_(time, arrived);
  } else if (!message.address_acknowledged && message.chips != 0 &&
             chips_[model::first_chip(message.chips)]->is_absent()) {
    log_.note_fault();
  }
  return message.address_acknowledged;
}

std::size_t board_link::write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                              std::size_t count) {
  last_byte_was_lost_ = false;
  const std::size_t taken = has_fault_in_store() ? write_with_faults(time, period, bytes, count)
                                                 : devices_.write(time, period, bytes, count);
  log_.add_data(bytes, std::max<std::size_t>(taken, 1), taken == 0);
  return taken;
}

std::size_t board_link::write_with_faults(picoseconds time, picoseconds period,
                                          const std::uint8_t* bytes, std::size_t count) {
  std::size_t taken = 0;
  if (!next_byte_is_lost()) {
    count = own_losses_.before_next_loss(board_losses_.before_next_loss(count));
    const std::uint8_t flipped = *bytes ^ flipped_bits_;
    taken = flipped_bits_ != 0 ? devices_.write(time, period, &flipped, 1)
                               : devices_.write(time, period, bytes, count);
  }
  const std::size_t on_the_wire = std::max<std::size_t>(taken, 1);
  own_losses_.count_more(on_the_wire - 1);
  board_losses_.count_more(on_the_wire - 1);

  return taken;
}

std::uint8_t board_link::read(picoseconds time) {
  const bool lost = next_byte_is_lost();
  const std::uint8_t byte = lost ? model::undriven_byte : devices_.read(time) ^ flipped_bits_;
  log_.add_data(&byte, 1, lost);
  return byte;
}

void board_link::stop(picoseconds time, const model::measured_timing& timing) {
  devices_.stop(time, timing);
  log_.stop(time + lead_out_, timing);
}

void board_link::overhear_address(picoseconds /*time*/, bool acknowledged) {
  // A bit-banging master that never lets go of SDA seems to be ACKed by a chip that is not there.
  log_.message().address_acknowledged = acknowledged && users_modules_may_answer_;
}

void board_link::overhear_data(picoseconds /*time*/, std::uint8_t byte, bool acknowledged) {
  if (log_.message().address_acknowledged) {
    log_.add_data(&byte, 1, !acknowledged && !log_.message().is_read);
  }
}

void board_link::break_off(picoseconds time) {
  if (log_.is_open()) {
    log_.note_fault();
    devices_.stop(time, {});
    log_.stop(time, {});
  }
}

}  // namespace is31sim
