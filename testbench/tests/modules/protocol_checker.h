// Stands between two sockets and holds what passes to the base protocol of IEEE 1666, clauses 14
// and 15. It is written from the standard, and knows nothing of is31sim.
#pragma once

#include <string>
#include <systemc>
#include <tlm>
#include <vector>

namespace is31sim::tests {

class protocol_checker : public sc_core::sc_module,
                         private tlm::tlm_fw_transport_if<>,
                         private tlm::tlm_bw_transport_if<> {
 public:
  tlm::tlm_target_socket<> in{"in"};
  tlm::tlm_initiator_socket<> out{"out"};
  std::vector<std::string> violations;
  int transactions = 0;

  explicit protocol_checker(const sc_core::sc_module_name& name) : sc_module(name) {
    in.bind(*static_cast<tlm::tlm_fw_transport_if<>*>(this));
    out.bind(*static_cast<tlm::tlm_bw_transport_if<>*>(this));
  }

 private:
  using payload = tlm::tlm_generic_payload;

  void require(bool holds, const char* rule) {
    if (!holds) {
      violations.emplace_back(rule);
    }
  }

  void check_time(const sc_core::sc_time& delay) {
    require(sc_core::sc_time_stamp() + delay >= local_time_, "local time went back");
    local_time_ = sc_core::sc_time_stamp() + delay;
  }

  void check_request(const payload& sent, const sc_core::sc_time& delay) {
    ++transactions;
    require(sent.get_data_ptr() != nullptr, "null data");
    require(sent.get_data_length() > 0, "length 0");
    require(sent.get_streaming_width() > 0, "streaming width 0");
    require(sent.get_byte_enable_ptr() == nullptr || sent.get_byte_enable_length() > 0,
            "byte enable length 0");
    require(sent.get_response_status() == tlm::TLM_INCOMPLETE_RESPONSE, "status already set");
    require(!sent.is_dmi_allowed(), "DMI hint already set");
    require(sent.get_gp_option() == tlm::TLM_MIN_PAYLOAD, "option set");
    check_time(delay);
  }

  void b_transport(payload& sent, sc_core::sc_time& delay) override {
    require(sc_core::sc_get_status() == sc_core::SC_RUNNING &&
                sc_core::sc_get_current_process_handle().proc_kind() == sc_core::SC_THREAD_PROC_,
            "b_transport outside a thread");
    check_request(sent, delay);
    const std::string before = fixed_attributes(sent);
    out->b_transport(sent, delay);
    require(fixed_attributes(sent) == before, "the target changed the request");
    require(sent.get_response_status() != tlm::TLM_INCOMPLETE_RESPONSE, "no response");
    check_time(delay);
  }

  tlm::tlm_sync_enum nb_transport_fw(payload& sent, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override {
    if (phase == tlm::BEGIN_REQ) {
      require(request_ == nullptr, "request exclusion");
      require(sent.has_mm() && sent.get_ref_count() > 0, "no memory manager");
      check_request(sent, delay);
      request_ = &sent;
    } else {
      require(phase == tlm::END_RESP && response_ == &sent, "phase out of order");
      response_ = nullptr;
    }
    const bool was_request = phase == tlm::BEGIN_REQ;
    const tlm::tlm_sync_enum status = out->nb_transport_fw(sent, phase, delay);
    if (was_request && status == tlm::TLM_COMPLETED) {
      begin_response(sent);
      response_ = nullptr;
    }
    return status;
  }

  tlm::tlm_sync_enum nb_transport_bw(payload& sent, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override {
    require(phase == tlm::BEGIN_RESP, "a phase that this checker does not follow");
    check_time(delay);
    begin_response(sent);
    const tlm::tlm_sync_enum status = in->nb_transport_bw(sent, phase, delay);
    response_ = status == tlm::TLM_ACCEPTED ? response_ : nullptr;
    return status;
  }

  void begin_response(const payload& sent) {
    require(response_ == nullptr, "response exclusion");
    require(sent.get_response_status() != tlm::TLM_INCOMPLETE_RESPONSE, "no response");
    request_ = request_ == &sent ? nullptr : request_;
    response_ = &sent;
  }

  static std::string fixed_attributes(const payload& sent) {
    std::string text = std::to_string(sent.get_command()) + " " +
                       std::to_string(sent.get_data_length()) + " " +
                       std::to_string(sent.get_streaming_width());
    if (!sent.is_read() && sent.get_data_ptr() != nullptr) {
      text.append(sent.get_data_ptr(), sent.get_data_ptr() + sent.get_data_length());
    }
    return text;
  }

  unsigned transport_dbg(payload& sent) override { return out->transport_dbg(sent); }
  bool get_direct_mem_ptr(payload& sent, tlm::tlm_dmi& dmi) override {
    return out->get_direct_mem_ptr(sent, dmi);
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 from, sc_dt::uint64 to) override {
    in->invalidate_direct_mem_ptr(from, to);
  }

  sc_core::sc_time local_time_;
  const payload* request_ = nullptr;
  const payload* response_ = nullptr;
};

}  // namespace is31sim::tests
