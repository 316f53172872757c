// A pin bridge's bytes, sent to a TLM target that is not one of ours.
#pragma once

#include <bitset>
#include <optional>

#include "models/i2c/byte_link.h"
#include "models/systemc/tlm_device.h"

namespace is31sim::model {

// It sends pieces of messages where a chip or a bus of ours turns out to be at the far end, and
// whole messages elsewhere.
class tlm_link final : public byte_link {
 public:
  explicit tlm_link(sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& port)
      : initiator_(port), whole_messages_(initiator_) {}

  void start(picoseconds time) override;
  bool address(picoseconds time, int address, bool is_read) override;
  std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                    std::size_t count) override;
  std::uint8_t read(picoseconds time) override;
  void stop(picoseconds time, const measured_timing& timing) override;

 private:
  tlm::tlm_response_status send(int address, i2c_piece& piece, std::uint8_t* byte = nullptr);
  bool send_data(bool is_read, std::uint8_t& byte);

  tlm_initiator initiator_;
  tlm_device whole_messages_;
  std::bitset<address_count> ignores_pieces_;
  picoseconds started_{0};
  bool in_pieces_ = false;             // the present message
  std::optional<int> pieces_address_;  // the last in this transaction that took pieces
};

}  // namespace is31sim::model
