// A chip model in your own sc_main: plain generic payloads in, pins out.
#include <is31sim/i2c_bus.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <iomanip>
#include <iostream>
#include <vector>

class firmware : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<firmware> i2c{"i2c"};
  sc_core::sc_in<bool> cs5{"cs5"};

  using SC_CURRENT_USER_MODULE = firmware;  // SC_THREAD needs it before SystemC 3.0
  explicit firmware(const sc_core::sc_module_name& name) : sc_module(name) { SC_THREAD(run); }

 private:
  void run() {
    write(0, {0x04, 0x10});        // switch SW3.CS5 on
    write(1, {0x24, 181});         // its PWM
    write(3, {0x00, 0x01, 0xff});  // leave shutdown, at full global current

    wait(cs5.posedge_event());
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the kernel's time moves on
    const sc_core::sc_time rose = sc_core::sc_time_stamp();
    wait(cs5.negedge_event());
    std::cout << "CS5 sources for " << sc_core::sc_time_stamp() - rose << '\n';
  }

  void write(unsigned char page, const std::vector<unsigned char>& bytes) {
    send({0xfe, 0xc5});
    send({0xfd, page});
    send(bytes);
  }

  void send(std::vector<unsigned char> bytes) {
    tlm::tlm_generic_payload payload;
    payload.set_write();
    payload.set_address(0x50);
    payload.set_data_ptr(bytes.data());
    payload.set_data_length(bytes.size());
    payload.set_streaming_width(bytes.size());
    sc_core::sc_time delay = sc_core::SC_ZERO_TIME;
    i2c->b_transport(payload, delay);
    if (!payload.is_response_ok()) {
      SC_REPORT_ERROR(name(), "the chip did not acknowledge");
    }
    wait(delay);
  }
};

int sc_main(int /*argc*/, char* /*argv*/[]) {
  firmware cpu{"cpu"};
  is31sim::i2c_bus bus{"bus", 400e3};
  is31sim::chip_model chip{"chip", is31sim::part::is31fl3733, 0x50};
  sc_core::sc_signal<bool> cs5{"cs5"};

  cpu.i2c.bind(bus.socket);
  bus.attach(chip);
  chip.cs[4](cs5);
  cpu.cs5(cs5);

  sc_core::sc_start(10, sc_core::SC_MS);
  std::cout << "SW3.CS5 draws " << std::setprecision(3) << chip.led_milliamps(3, 5) << " mA\n";
  return 0;
}
