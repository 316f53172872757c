// A user's TLM target as a device on a bus. The target gets whole messages.
#pragma once

#include <optional>
#include <vector>

#include "models/systemc/i2c_target.h"
#include "models/systemc/tlm_initiator.h"

namespace is31sim::model {

// On pins a message is not known in advance. A write is then ACKed and sent when it has ended, and
// a read is sent as one message for each byte.
class tlm_device final : public i2c_device {
 public:
  explicit tlm_device(tlm_initiator& initiator) : initiator_(initiator) {}

  // Sends a message that is about to be played, and keeps the answer for then.
  void prepare(const tlm_message& message, const sc_core::sc_time& byte_time,
               sc_core::sc_time& delay);

  bool start(picoseconds time, int address, bool is_read) override;
  bool write(picoseconds time, std::uint8_t byte) override;
  std::uint8_t read(picoseconds time) override;
  void stop(picoseconds /*time*/) override { end_message(false); }
  void repeated_start(picoseconds /*time*/) override { end_message(true); }

 private:
  struct answer {
    tlm::tlm_response_status status;
    std::vector<std::uint8_t> data;
  };

  answer send(int address, bool is_read, std::vector<std::uint8_t> data, i2c_extension extension,
              sc_core::sc_time& delay);
  answer fetch_byte();
  void end_message(bool repeated_start_follows);

  tlm_initiator& initiator_;
  std::optional<answer> prepared_, playing_;
  std::size_t position_ = 0;
  int address_ = 0;
  std::optional<std::vector<std::uint8_t>> unsent_write_;
};

}  // namespace is31sim::model
