// What a verification engineer might bring: masters and devices, over TLM and on pins.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>
#include <is31sim/i2c_bus.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <string>
#include <vector>

namespace is31sim::tests {

using namespace sc_core;
using bytes = std::vector<unsigned char>;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

// SW3.CS5 of a 3733. At PWM 181 it draws 2.32 mA.
template <typename Master>
void light(Master& master, unsigned char pwm, int address = 0x50) {
  for (const auto& [page, data] : std::vector<std::pair<unsigned char, bytes>>{
           {0, {0x04, 0x10}}, {1, {0x24, pwm}}, {3, {0x00, 0x01, 0xff}}}) {
    master.write(address, {0xfe, 0xc5});
    master.write(address, {0xfd, page});
    master.write(address, data);
  }
}

struct tlm_master : sc_module {
  explicit tlm_master(const sc_module_name& name) : sc_module(name) {}

  tlm::tlm_response_status transfer(tlm::tlm_command command, int address, bytes& data,
                                    const i2c_extension* extension = nullptr) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(data.data());
    payload.set_data_length(data.size());
    payload.set_streaming_width(data.size());
    if (extension != nullptr) {
      payload.set_extension(new i2c_extension(*extension));
    }
    socket->b_transport(payload, ahead);
    if (!runs_ahead) {
      sc_core::wait(std::exchange(ahead, SC_ZERO_TIME));
    }
    return payload.get_response_status();
  }

  bool write(int address, bytes data, const i2c_extension* extension = nullptr) {
    return transfer(tlm::TLM_WRITE_COMMAND, address, data, extension) == tlm::TLM_OK_RESPONSE;
  }

  // The pointer, a repeated START, and the read.
  bytes read(int address, unsigned char pointer, std::size_t count) {
    i2c_extension held;
    held.repeated_start_follows = true;
    bytes data(count);
    const bool succeeded = write(address, {pointer}, &held) &&
                           transfer(tlm::TLM_READ_COMMAND, address, data) == tlm::TLM_OK_RESPONSE;
    return succeeded ? data : bytes{};
  }

  tlm_utils::simple_initiator_socket<tlm_master> socket{"socket"};
  bool runs_ahead = false;
  sc_time ahead;
};

// It bit-bangs a pin bridge, with a clock of three steps.
struct pin_master : sc_module {
  explicit pin_master(const sc_module_name& name) : sc_module(name) {
    bridge.scl(scl);
    bridge.sda(sda);
  }

  void set(sc_signal_resolved& line, bool level) const {
    line.write(level ? sc_dt::SC_LOGIC_Z : sc_dt::SC_LOGIC_0);
    sc_core::wait(step);
  }

  bool clock(bool level) {
    set(scl, false);
    set(sda, level);
    set(scl, true);
    return sda.read() != sc_dt::SC_LOGIC_0;
  }

  // Nine bits out, and the nine that were on the wire.
  unsigned exchange(unsigned bits) {
    unsigned seen = 0;
    for (int bit = 8; bit >= 0; --bit) {
      seen = seen << 1U | (clock((bits >> bit & 1U) != 0) ? 1U : 0U);
    }
    return seen;
  }

  bool send(unsigned byte) { return (exchange(byte << 1U | 1U) & 1U) == 0; }

  bool begin(int address, bool is_read) {
    clock(true);
    set(sda, false);
    return send(address << 1U | (is_read ? 1U : 0U));
  }

  void stop() {
    clock(false);
    set(sda, true);
  }

  bool write(int address, const bytes& data) {
    bool acknowledged = begin(address, false);
    for (const unsigned char byte : data) {
      acknowledged = acknowledged && send(byte);
    }
    stop();
    return acknowledged;
  }

  bytes read(int address, unsigned char pointer, std::size_t count) {
    bytes data;
    if (begin(address, false) && send(pointer) && begin(address, true)) {
      while (data.size() < count) {
        data.push_back(exchange(data.size() + 1 == count ? 0x1ff : 0x1fe) >> 1U);
      }
    }
    stop();
    return data;
  }

  sc_signal_resolved scl{"scl"}, sda{"sda"};
  i2c_pin_bridge bridge{"bridge"};
  sc_time step{2, SC_US};
};

// Registers behind a pointer, at 0x57. It knows no extension.
struct register_file : sc_module {
  explicit register_file(const sc_module_name& name) : sc_module(name) {
    socket.register_b_transport(this, &register_file::b_transport);
  }

  void b_transport(tlm::tlm_generic_payload& payload, sc_time& delay) {
    sc_core::wait(wait_time);
    delay += latency;
    if (payload.get_address() != 0x57 || is_busy) {
      payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
      return;
    }
    unsigned char* const data = payload.get_data_ptr();
    const unsigned length = payload.get_data_length();
    if (payload.is_write()) {
      messages.push_back(fmt::format("w {}", fmt::join(data, data + length, " ")));
      pointer = data[0];
      for (unsigned index = 1; index < length; ++index) {
        registers[pointer++] = data[index];
      }
    } else if (payload.is_read()) {
      messages.push_back(fmt::format("r{}", length));
      std::generate_n(data, length, [this] { return registers[pointer++]; });
    }
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }

  tlm_utils::simple_target_socket<register_file> socket{"socket"};
  std::vector<std::string> messages;
  bytes registers = bytes(256);
  unsigned char pointer = 0;
  sc_time wait_time, latency;
  bool is_busy = false;
};

// A device on the wires themselves, which ACKs every byte of a write to 0x29.
struct pin_slave : sc_module {
  using SC_CURRENT_USER_MODULE = pin_slave;
  pin_slave(const sc_module_name& name, sc_signal_resolved& clock, sc_signal_resolved& data)
      : sc_module(name), scl(clock), sda(data) {
    SC_METHOD(follow);
    sensitive << scl << sda;
    dont_initialize();
  }

  void follow() {
    const bool clock = scl.read() != sc_dt::SC_LOGIC_0;
    const bool rose_or_fell = std::exchange(was_high, clock) != clock;
    if (clock && !rose_or_fell) {
      bits = 0;
    } else if (clock && ++bits <= 8) {
      first_byte = (first_byte << 1U | (sda.read() != sc_dt::SC_LOGIC_0 ? 1U : 0U)) & 0xffU;
    } else if (!clock) {
      sda.write(bits % 9 == 8 && first_byte == 0x29 << 1 ? sc_dt::SC_LOGIC_0 : sc_dt::SC_LOGIC_Z);
    }
  }

  sc_signal_resolved &scl, &sda;
  bool was_high = true;
  int bits = 0;
  unsigned first_byte = 0;
};

class OwnKernel : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(sc_get_status(), SC_ELABORATION)
        << "run each of these tests by itself, as CTest does";
  }

  template <typename Firmware>
  static void run(Firmware firmware, const sc_time& length = sc_time(20, SC_MS)) {
    const sc_process_handle thread = sc_spawn(firmware);
    sc_start(length);
    EXPECT_TRUE(thread.terminated());
  }
};

}  // namespace is31sim::tests
