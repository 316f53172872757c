#include "models/systemc/tlm_link.h"

#include <utility>

namespace is31sim::model {

tlm::tlm_response_status tlm_link::send(int address, i2c_piece& piece, std::uint8_t* byte) {
  sc_core::sc_time delay;
  return initiator_.send(address, piece.is_read, byte, byte != nullptr ? 1 : 0, piece, delay);
}

bool tlm_link::send_data(bool is_read, std::uint8_t& byte) {
  i2c_piece piece;
  piece.what = i2c_piece::kind::data;
  piece.is_read = is_read;
  return send(*pieces_address_, piece, &byte) == tlm::TLM_OK_RESPONSE;
}

void tlm_link::start(picoseconds time) {
  started_ = time;
  whole_messages_.repeated_start(time);
}

bool tlm_link::address(picoseconds time, int address, bool is_read) {
  in_pieces_ = false;
  if (!ignores_pieces_[address]) {
    i2c_piece piece;
    piece.is_read = is_read;
    piece.since_start = time - started_;
    const bool acknowledged = send(address, piece) != tlm::TLM_ADDRESS_ERROR_RESPONSE;
    if (piece.understood) {
      in_pieces_ = true;
      pieces_address_ = address;
    }
    if (piece.understood || !acknowledged) {
      return acknowledged;
    }
    ignores_pieces_.set(address);
  }
  return whole_messages_.start(time, address, is_read);
}

std::size_t tlm_link::write(picoseconds time, picoseconds /*period*/, const std::uint8_t* bytes,
                            std::size_t /*count*/) {
  std::uint8_t byte = bytes[0];
  return (in_pieces_ ? send_data(false, byte) : whole_messages_.write(time, byte)) ? 1 : 0;
}

std::uint8_t tlm_link::read(picoseconds time) {
  if (!in_pieces_) {
    return whole_messages_.read(time);
  }
  std::uint8_t byte = undriven_byte;
  send_data(true, byte);
  return byte;
}

void tlm_link::stop(picoseconds time, const measured_timing& timing) {
  whole_messages_.stop(time);
  if (const std::optional<int> address = std::exchange(pieces_address_, std::nullopt)) {
    i2c_piece piece;
    piece.what = i2c_piece::kind::stop;
    piece.timing = timing;
    send(*address, piece);
  }
}

}  // namespace is31sim::model
