// A small virtual platform: a processor reads a light sensor and dims an LED to match.
//
// Usage: virtual_platform [--bug] [OPTION...], with is31sim's options such as --vcd run.vcd.
// With --bug the firmware unlocks the page register only once.
#include <is31sim/monitor.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <algorithm>
#include <iomanip>
#include <sstream>
#include <string>
#include <vector>

constexpr int sensor_address = 0x29;
constexpr int leds_address = 0x50;

// A device of the platform's own: an ordinary TLM target, which gets a payload for each message.
class light_sensor : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<light_sensor> socket{"socket"};

  explicit light_sensor(const sc_core::sc_module_name& name) : sc_module(name) {
    socket.register_b_transport(this, &light_sensor::b_transport);
  }

 private:
  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& /*delay*/) {
    if (payload.is_read()) {
      std::fill_n(payload.get_data_ptr(), payload.get_data_length(), 181);
    }
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }
};

class processor : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<processor> i2c{"i2c"};

  using SC_CURRENT_USER_MODULE = processor;  // SC_THREAD needs it before SystemC 3.0
  processor(const sc_core::sc_module_name& name, bool has_bug)
      : sc_module(name), has_bug_(has_bug) {
    SC_THREAD(firmware);
  }

 private:
  using bytes = std::vector<unsigned char>;

  void firmware() {
    const unsigned char light = transfer(tlm::TLM_READ_COMMAND, sensor_address, {0})[0];
    write_page(0, {0x04, 0x10});        // switch SW3.CS5 on
    write_page(1, {0x24, light});       // its PWM
    write_page(3, {0x00, 0x01, 0xff});  // leave shutdown, at full global current
  }

  void write_page(unsigned char page, const bytes& data) {
    if (!has_bug_ || page == 0) {
      transfer(tlm::TLM_WRITE_COMMAND, leds_address, {0xfe, 0xc5});
    }
    transfer(tlm::TLM_WRITE_COMMAND, leds_address, {0xfd, page});
    transfer(tlm::TLM_WRITE_COMMAND, leds_address, data);
  }

  bytes transfer(tlm::tlm_command command, int address, bytes data) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(data.data());
    payload.set_data_length(data.size());
    payload.set_streaming_width(data.size());
    sc_core::sc_time delay = sc_core::SC_ZERO_TIME;
    i2c->b_transport(payload, delay);
    wait(delay);
    return data;
  }

  bool has_bug_;
};

int sc_main(int argc, char* argv[]) {
  const bool has_bug = argc > 1 && std::string(argv[1]) == "--bug";
  std::ostringstream options;
  for (int index = has_bug ? 2 : 1; index < argc; ++index) {
    options << std::quoted(argv[index]) << ' ';
  }

  processor cpu{"cpu", has_bug};
  light_sensor sensor{"sensor"};
  is31sim::i2c_bus bus{"bus", 400e3};
  is31sim::chip_model leds{"leds", is31sim::part::is31fl3733, leds_address};

  cpu.i2c.bind(bus.socket);
  bus.attach(leds);
  bus.attach(sensor_address, sensor.socket);
  is31sim::monitor monitor{"monitor", bus, options.str()};

  sc_core::sc_start(10, sc_core::SC_MS);
  return monitor.finish();
}
