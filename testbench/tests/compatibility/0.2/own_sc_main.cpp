#include <is31sim/monitor.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <vector>

namespace {

class master : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<master> i2c{"i2c"};
  std::vector<unsigned char> setting;

  using SC_CURRENT_USER_MODULE = master;
  explicit master(const sc_core::sc_module_name& name) : sc_module(name) { SC_THREAD(run); }

 private:
  using bytes = std::vector<unsigned char>;

  void run() {
    transfer(tlm::TLM_WRITE_COMMAND, 0x57, {1}, true);
    setting = transfer(tlm::TLM_READ_COMMAND, 0x57, {0});
    transfer(tlm::TLM_WRITE_COMMAND, 0x70, {0x08});
    for (const bytes& write : {bytes{0x00, 1}, {36, setting[0]}, {0x49, 1}, {0x25, 0}}) {
      transfer(tlm::TLM_WRITE_COMMAND, 0x3c, write);
    }
  }

  bytes transfer(tlm::tlm_command command, int address, bytes data, bool joins_next = false) {
    is31sim::i2c_extension extension;
    extension.byte_time = sc_core::sc_time(90, sc_core::SC_US);
    extension.repeated_start_follows = joins_next;
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(data.data());
    payload.set_data_length(data.size());
    payload.set_streaming_width(data.size());
    payload.set_extension(&extension);
    sc_core::sc_time delay = sc_core::SC_ZERO_TIME;
    i2c->b_transport(payload, delay);
    payload.clear_extension(&extension);
    wait(delay);
    return data;
  }
};

}  // namespace

int sc_main(int /*argc*/, char* /*argv*/[]) {
  master cpu{"cpu"};
  is31sim::i2c_bus bus{"bus", 100e3};
  is31sim::chip_model bar{"bar", is31sim::part::is31fl3236a, 0x3c};
  cpu.i2c.bind(bus.socket);
  bus.add_eeprom("24C02", 0x57, {0, 128});
  bus.add_switch(0x70)[3].attach(bar);
  is31sim::monitor monitor{"monitor", bus, "--expect 'bar OUT36 11.5mA'"};

  sc_core::sc_start(10, sc_core::SC_MS);
  return monitor.finish();
}
