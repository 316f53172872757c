// I2C over TLM-2.0: the timing extension, and the two ends of a socket.
#pragma once

#include <tlm>

#include "models/i2c/byte_link.h"

namespace is31sim::model {

// With this, a payload is one piece of a message with its own time, and the delay is left alone.
struct i2c_fragment : tlm::tlm_extension<i2c_fragment> {
  enum class piece { address, data, stop };
  piece kind = piece::address;
  picoseconds time{0};    // of the first byte
  picoseconds period{0};  // from one byte to the next
  std::size_t taken = 0;  // set by the target; it may take fewer bytes than offered

  // TLM does this when it initialises ID, which a firmware's static constructor may come before.
  static void register_type() { register_extension(typeid(i2c_fragment)); }

  tlm_extension_base* clone() const override { return new i2c_fragment(*this); }
  void copy_from(const tlm_extension_base& other) override {
    *this = static_cast<const i2c_fragment&>(other);
  }
};

// A target that never waits and offers no DMI.
class i2c_target : public tlm::tlm_fw_transport_if<> {
 public:
  tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) final;
  bool get_direct_mem_ptr(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi) final;
};

// The backward path of an initiator that only ever calls b_transport.
class blocking_initiator : public tlm::tlm_bw_transport_if<> {
 public:
  tlm::tlm_sync_enum nb_transport_bw(tlm::tlm_generic_payload& /*payload*/,
                                     tlm::tlm_phase& /*phase*/, sc_core::sc_time& /*delay*/) final {
    return tlm::TLM_COMPLETED;
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 /*start*/, sc_dt::uint64 /*end*/) final {}
};

// Sends bytes as fragments through a port, which need not be bound until the first of them.
class tlm_link final : public byte_link {
 public:
  explicit tlm_link(sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& port);
  ~tlm_link() override;

  bool address(picoseconds time, int address, bool is_read) override;
  std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                    std::size_t count) override;
  std::uint8_t read(picoseconds time) override;
  void stop(picoseconds time, const measured_timing& timing) override;

 private:
  bool send(i2c_fragment::piece kind, picoseconds time, std::uint8_t* data, std::size_t size);

  sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& port_;
  tlm::tlm_generic_payload payload_;
  i2c_fragment fragment_;
  sc_core::sc_time no_delay_;
};

// Plays a plain payload into `link` as one whole message, the address at `time` and the bytes
// `period` apart, and sets its status. Returns the bytes that were on the wire, the address too.
std::size_t play_message(tlm::tlm_generic_payload& payload, byte_link& link, picoseconds time,
                         picoseconds period);

}  // namespace is31sim::model
