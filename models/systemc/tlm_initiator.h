// The one place that sends payloads, so that all of them keep to the base protocol.
#pragma once

#include <cstdint>
#include <tlm>

namespace is31sim::model {

// The backward path of an initiator that only ever calls b_transport.
class blocking_initiator : public tlm::tlm_bw_transport_if<> {
 public:
  tlm::tlm_sync_enum nb_transport_bw(tlm::tlm_generic_payload& /*payload*/,
                                     tlm::tlm_phase& /*phase*/, sc_core::sc_time& /*delay*/) final {
    return tlm::TLM_COMPLETED;
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 /*start*/, sc_dt::uint64 /*end*/) final {}
};

// For the targets of an initiator socket, which need not be bound until the first payload.
class tlm_initiator {
 public:
  explicit tlm_initiator(sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& port, int index = 0)
      : port_(port), index_(index) {}

  // With no data the command is TLM_IGNORE_COMMAND, since a length of 0 is not allowed.
  template <typename Extension>
  tlm::tlm_response_status send(int address, bool is_read, std::uint8_t* data, std::size_t size,
                                Extension& extension, sc_core::sc_time& delay) {
    require_thread();
    std::uint8_t unused = 0;
    tlm::tlm_generic_payload payload;
    payload.set_command(size == 0 ? tlm::TLM_IGNORE_COMMAND
                        : is_read ? tlm::TLM_READ_COMMAND
                                  : tlm::TLM_WRITE_COMMAND);
    payload.set_address(address);
    payload.set_data_ptr(size == 0 ? &unused : data);
    payload.set_data_length(size == 0 ? 1 : size);
    payload.set_streaming_width(payload.get_data_length());
    auto* const carried = new Extension(extension);  // the payload frees it
    payload.set_extension(carried);

    // Local time on a socket must not go back, though the wire does not wait for a slow target.
    if (sc_core::sc_time_stamp() + delay < local_time_) {
      delay = local_time_ - sc_core::sc_time_stamp();
    }
    port_[index_]->b_transport(payload, delay);
    local_time_ = sc_core::sc_time_stamp() + delay;
    extension = *carried;
    return payload.get_response_status();
  }

 private:
  static void require_thread() {
    if (sc_core::sc_get_status() != sc_core::SC_RUNNING ||
        sc_core::sc_get_current_process_handle().proc_kind() == sc_core::SC_METHOD_PROC_) {
      SC_REPORT_ERROR("is31sim",
                      "a message to a TLM target needs a thread: call the bus's b_transport from "
                      "an SC_THREAD, or use nb_transport_fw");
    }
  }

  sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& port_;
  int index_;
  sc_core::sc_time local_time_;
};

}  // namespace is31sim::model
