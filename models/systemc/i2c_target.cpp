#include "models/systemc/i2c_target.h"

namespace is31sim::model {
namespace {

// A length of 0 and a streaming width that nobody set are outside the base protocol, but
// initiators may send both.
tlm::tlm_response_status check_payload(const tlm::tlm_generic_payload& payload, bool may_be_empty) {
  const unsigned length = payload.get_data_length();
  if (!payload.is_read() && !payload.is_write() && !may_be_empty) {
    return tlm::TLM_COMMAND_ERROR_RESPONSE;
  }
  if (payload.get_address() >= address_count) {
    return tlm::TLM_ADDRESS_ERROR_RESPONSE;
  }
  if (payload.get_byte_enable_ptr() != nullptr) {
    return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
  }
  if (payload.get_streaming_width() != 0 && payload.get_streaming_width() < length) {
    return tlm::TLM_BURST_ERROR_RESPONSE;
  }
  const bool has_data = length == 0 || payload.get_data_ptr() != nullptr;
  return has_data ? tlm::TLM_OK_RESPONSE : tlm::TLM_GENERIC_ERROR_RESPONSE;
}

}  // namespace

void i2c_target::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
  auto* const piece = payload.get_extension<i2c_piece>();
  const auto* const extension = payload.get_extension<i2c_extension>();
  payload.set_response_status(check_payload(payload, piece != nullptr || extension != nullptr));
  if (!payload.is_response_ok()) {
    return;
  }
  if (piece != nullptr) {
    const picoseconds time = clock().from_kernel(sc_core::sc_time_stamp() + delay);
    payload.set_response_status(take_piece(payload, *piece, time));
    return;
  }

  tlm_message message;
  message.address = static_cast<int>(payload.get_address());
  message.is_read = payload.is_read();
  message.data = payload.get_data_ptr();
  message.size = payload.get_command() == tlm::TLM_IGNORE_COMMAND ? 0 : payload.get_data_length();
  message.clock_period = clock_period_;
  if (extension != nullptr) {
    message.repeated_start_follows = extension->repeated_start_follows;
    if (extension->byte_time != sc_core::SC_ZERO_TIME) {
      message.clock_period = clock().from_kernel(extension->byte_time) / 9;
    }
  }
  prepare(message, delay);
  message.begin = clock().from_kernel(sc_core::sc_time_stamp() + delay);
  delay += clock().to_kernel(play(message));

  if (!message.address_acknowledged) {
    payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
  } else if (message.bytes_acknowledged < message.size) {
    payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
  }
  if (tap_) {
    tap_->on_message(message);
  }
}

// Returns how long it took. A byte is nine clocks, a START one, and a repeated START two, as are a
// STOP and the free time after it.
picoseconds i2c_target::play(tlm_message& message) {
  const picoseconds tick = message.clock_period;
  picoseconds time = message.begin + (bus_is_held_ ? 2 : 1) * tick;
  devices_.start(time);
  bool acknowledged = devices_.address(time + 8 * tick, message.address, message.is_read);
  message.address_acknowledged = acknowledged;
  time += 9 * tick;

  std::size_t& done = message.bytes_acknowledged;
  while (acknowledged && done < message.size) {
    std::size_t taken = 1;
    if (message.is_read) {
      message.data[done] = devices_.read(time);
    } else {
      taken = devices_.write(time + 8 * tick, 9 * tick, message.data + done, message.size - done);
    }
    acknowledged = taken > 0;
    done += taken;
    time += 9 * tick * static_cast<std::int64_t>(acknowledged ? taken : 1);
  }

  bus_is_held_ = acknowledged && message.repeated_start_follows;
  if (!bus_is_held_) {
    devices_.stop(time + tick, {});
    time += 2 * tick;
  }
  return time - message.begin;
}

tlm::tlm_response_status i2c_target::take_piece(tlm::tlm_generic_payload& payload, i2c_piece& piece,
                                                picoseconds time) {
  piece.understood = true;
  if (piece.what == i2c_piece::kind::address) {
    start(time - piece.since_start);
    if (address(time, static_cast<int>(payload.get_address()), piece.is_read)) {
      return tlm::TLM_OK_RESPONSE;
    }
    overhear_address(time, false);
    return tlm::TLM_ADDRESS_ERROR_RESPONSE;
  }
  if (piece.what == i2c_piece::kind::stop) {
    stop(time, piece.timing);
  } else if (payload.is_read()) {
    *payload.get_data_ptr() = read(time);
  } else if (write(time, picoseconds{0}, payload.get_data_ptr(), 1) == 0) {
    return tlm::TLM_GENERIC_ERROR_RESPONSE;
  }
  return tlm::TLM_OK_RESPONSE;
}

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

void i2c_target::start(picoseconds time) {
  devices_.start(time);
  if (tap_) {
    tap_->on_start(time);
  }
}

bool i2c_target::address(picoseconds time, int address, bool is_read) {
  const bool acknowledged = devices_.address(time, address, is_read);
  last_address_ = address;
  last_is_read_ = is_read;
  if (tap_ && acknowledged) {
    tap_->on_address(time, address, is_read, true);
  }
  return acknowledged;
}

void i2c_target::overhear_address(picoseconds time, bool acknowledged) {
  if (tap_) {
    tap_->on_address(time, last_address_, last_is_read_, acknowledged);
  }
}

void i2c_target::overhear_data(picoseconds time, std::uint8_t byte, bool acknowledged) {
  if (tap_) {
    tap_->on_data(time, byte, acknowledged);
  }
}

std::size_t i2c_target::write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                              std::size_t /*count*/) {
  const std::size_t taken = devices_.write(time, period, bytes, 1);
  if (tap_) {
    tap_->on_data(time, bytes[0], taken == 1);
  }
  return taken;
}

std::uint8_t i2c_target::read(picoseconds time) {
  const std::uint8_t byte = devices_.read(time);
  if (tap_) {
    tap_->on_data(time, byte, true);
  }
  return byte;
}

void i2c_target::stop(picoseconds time, const measured_timing& timing) {
  devices_.stop(time, timing);
  if (tap_) {
    tap_->on_stop(time, timing);
  }
}

void i2c_target::on_lines(picoseconds time, bool scl, bool sda) {
  if (tap_ && tap_->wants_lines()) {
    tap_->on_lines(time, scl, sda);
  }
}

}  // namespace is31sim::model
