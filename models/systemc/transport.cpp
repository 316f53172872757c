#include "models/systemc/transport.h"

namespace is31sim::model {
namespace {

constexpr sc_dt::uint64 highest_address = 0x7f;

tlm::tlm_response_status check_payload(const tlm::tlm_generic_payload& payload) {
  const unsigned length = payload.get_data_length();
  if (!payload.is_read() && !payload.is_write()) {
    return tlm::TLM_COMMAND_ERROR_RESPONSE;
  }
  if (payload.get_address() > highest_address) {
    return tlm::TLM_ADDRESS_ERROR_RESPONSE;
  }
  if (payload.get_byte_enable_ptr() != nullptr) {
    return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
  }
  // A width of 0 is what a payload has when nobody set one.
  if (payload.get_streaming_width() != 0 && payload.get_streaming_width() < length) {
    return tlm::TLM_BURST_ERROR_RESPONSE;
  }
  const bool has_data = length == 0 || payload.get_data_ptr() != nullptr;
  return has_data ? tlm::TLM_OK_RESPONSE : tlm::TLM_GENERIC_ERROR_RESPONSE;
}

}  // namespace

tlm::tlm_sync_enum i2c_target::nb_transport_fw(tlm::tlm_generic_payload& payload,
                                               tlm::tlm_phase& phase, sc_core::sc_time& delay) {
  if (phase == tlm::BEGIN_REQ) {
    b_transport(payload, delay);
  }
  return tlm::TLM_COMPLETED;
}

bool i2c_target::get_direct_mem_ptr(tlm::tlm_generic_payload& /*payload*/, tlm::tlm_dmi& dmi) {
  dmi.init();
  return false;
}

tlm_link::tlm_link(sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& port) : port_(port) {
  i2c_fragment::register_type();
  payload_.resize_extensions();
  payload_.set_extension(&fragment_);
  payload_.set_write();
}

// The payload would otherwise delete its extension.
tlm_link::~tlm_link() { payload_.clear_extension(&fragment_); }

bool tlm_link::send(i2c_fragment::piece kind, picoseconds time, std::uint8_t* data,
                    std::size_t size) {
  fragment_.kind = kind;
  fragment_.time = time;
  fragment_.taken = 0;
  payload_.set_data_ptr(data);
  payload_.set_data_length(size);
  payload_.set_streaming_width(size);
  payload_.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
  port_->b_transport(payload_, no_delay_);
  return payload_.is_response_ok();
}

bool tlm_link::address(picoseconds time, int address, bool is_read) {
  payload_.set_address(address);
  payload_.set_command(is_read ? tlm::TLM_READ_COMMAND : tlm::TLM_WRITE_COMMAND);
  return send(i2c_fragment::piece::address, time, nullptr, 0);
}

std::size_t tlm_link::write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                            std::size_t count) {
  fragment_.period = period;
  send(i2c_fragment::piece::data, time, const_cast<std::uint8_t*>(bytes), count);
  return fragment_.taken;
}

std::uint8_t tlm_link::read(picoseconds time) {
  std::uint8_t byte = 0xff;
  send(i2c_fragment::piece::data, time, &byte, 1);
  return byte;
}

void tlm_link::stop(picoseconds time, const measured_timing& /*timing*/) {
  send(i2c_fragment::piece::stop, time, nullptr, 0);
}

std::size_t play_message(tlm::tlm_generic_payload& payload, byte_link& link, picoseconds time,
                         picoseconds period) {
  payload.set_response_status(check_payload(payload));
  if (!payload.is_response_ok()) {
    return 0;
  }
  std::uint8_t* const data = payload.get_data_ptr();
  const std::size_t length = payload.get_data_length();
  std::size_t sent = 0;
  if (!link.address(time, static_cast<int>(payload.get_address()), payload.is_read())) {
    payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
  }
  while (payload.is_response_ok() && sent < length) {
    const picoseconds previous = time + period * static_cast<std::int64_t>(sent);
    if (payload.is_read()) {
      data[sent++] = link.read(previous + period / 9);
    } else if (const auto taken =
                   link.write(previous + period, period, data + sent, length - sent)) {
      sent += taken;
    } else {
      payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
      ++sent;
    }
  }
  link.stop(time + period * static_cast<std::int64_t>(sent), {});
  return sent + 1;
}

}  // namespace is31sim::model
