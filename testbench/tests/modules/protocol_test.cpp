// All that our modules send on a socket, seen by a protocol checker.
#include <deque>

#include "testbench/tests/modules/protocol_checker.h"
#include "testbench/tests/modules/users_modules.h"

namespace is31sim::tests {
namespace {

using Protocol = OwnKernel;

TEST_F(Protocol, TheCheckerCatchesWhatTheStandardForbids) {
  tlm_master cpu{"cpu"};
  protocol_checker checker{"checker"};
  chip_model chip{"chip", part::is31fl3733, 0x50};
  cpu.socket.bind(checker.in);
  checker.out.bind(chip.socket);
  cpu.runs_ahead = true;
  sc_start(1, SC_US);

  EXPECT_TRUE(cpu.write(0x50, {})) << "the chip accepts it all the same";
  EXPECT_THAT(checker.violations, ElementsAre("b_transport outside a thread", "null data",
                                              "length 0", "streaming width 0"));
}

TEST_F(Protocol, APinBridgeAnswersEachByteThroughAUsersInterconnect) {
  pin_master cpu{"cpu"};
  protocol_checker checker{"checker"};
  i2c_bus bus{"bus"};
  chip_model chip{"chip", part::is31fl3733, 0x50};
  cpu.bridge.socket.bind(checker.in);
  checker.out.bind(bus.socket);
  bus.attach(chip);
  bus.add_eeprom("24C02", 0x57, {7, 8, 9});

  run([&] {
    EXPECT_FALSE(cpu.write(0x51, {}));
    EXPECT_TRUE(cpu.write(0x50, {}));
    light(cpu, 181);
    EXPECT_THAT(cpu.read(0x57, 1, 3), ElementsAre(8, 9, 0xff));
    EXPECT_TRUE(cpu.write(0x57, {0, 1}));
    EXPECT_FALSE(cpu.write(0x57, {})) << "the STOP began its write cycle";
  });
  EXPECT_NEAR(chip.led_milliamps(3, 5), 2.32, 0.005);
  EXPECT_GT(checker.transactions, 30);
  EXPECT_THAT(checker.violations, IsEmpty());
}

TEST_F(Protocol, APinBridgeSendsWholeMessagesToATargetThatKnowsNoExtension) {
  pin_master cpu{"cpu"};
  protocol_checker checker{"checker"};
  register_file target{"target"};
  cpu.bridge.socket.bind(checker.in);
  checker.out.bind(target.socket);
  target.wait_time = sc_time(500, SC_NS);
  target.latency = sc_time(1, SC_MS);

  run([&] {
    EXPECT_FALSE(cpu.write(0x56, {1}));
    EXPECT_TRUE(cpu.write(0x57, {4, 11, 12}));
    EXPECT_THAT(cpu.read(0x57, 4, 2), ElementsAre(11, 12));
  });
  EXPECT_THAT(target.messages, ElementsAre("w 4 11 12", "w 4", "r1", "r1"));
  EXPECT_THAT(checker.violations, IsEmpty());
}

TEST_F(Protocol, ABusGivesAUsersTargetOnePayloadForEachMessage) {
  tlm_master cpu{"cpu"};
  i2c_bus bus{"bus", 1e6};
  protocol_checker checker{"checker"};
  register_file target{"target"};
  cpu.socket.bind(bus.socket);
  bus.attach(0x57, checker.in);
  checker.out.bind(target.socket);
  target.wait_time = sc_time(5, SC_US);

  run([&] {
    EXPECT_TRUE(cpu.write(0x57, {4, 11, 12}));
    EXPECT_EQ(sc_time_stamp(), sc_time(5 + 4 * 9 + 3, SC_US));
    EXPECT_THAT(cpu.read(0x57, 4, 2), ElementsAre(11, 12));
    EXPECT_TRUE(cpu.write(0x57, {})) << "a probe, which cannot go on with a length of 0";
    target.is_busy = true;
    EXPECT_FALSE(cpu.write(0x57, {}));
    EXPECT_FALSE(cpu.write(0x57, {4, 0}));
  });
  EXPECT_THAT(target.messages, ElementsAre("w 4 11 12", "w 4", "r2"));
  EXPECT_THAT(checker.violations, IsEmpty());
}

TEST_F(Protocol, ABusOnPinsReachesAUsersTarget) {
  pin_master cpu{"cpu"};
  i2c_bus bus{"bus"};
  protocol_checker checker{"checker"};
  register_file target{"target"};
  cpu.bridge.socket.bind(bus.socket);
  bus.attach(0x57, checker.in);
  checker.out.bind(target.socket);

  run([&] {
    EXPECT_TRUE(cpu.write(0x57, {4, 11, 12}));
    EXPECT_THAT(cpu.read(0x57, 5, 1), ElementsAre(12));
  });
  EXPECT_THAT(target.messages, ElementsAre("w 4 11 12", "w 5", "r1"));
  EXPECT_THAT(checker.violations, IsEmpty());
}

// It sends each request from a method as soon as the last has its response, and ends that later.
struct non_blocking_master : sc_module, tlm::tlm_mm_interface {
  using SC_CURRENT_USER_MODULE = non_blocking_master;
  explicit non_blocking_master(const sc_module_name& name) : sc_module(name) {
    socket.register_nb_transport_bw(this, &non_blocking_master::on_response);
    SC_METHOD(request);
    sensitive << responded;
    SC_METHOD(end_response);
    sensitive << response_read;
    dont_initialize();
  }

  void request() {
    if (payloads.size() < data.size()) {
      bytes& next = data[payloads.size()];
      tlm::tlm_generic_payload& payload = payloads.emplace_back(this);
      payload.acquire();
      payload.set_write();
      payload.set_address(0x57);
      payload.set_data_ptr(next.data());
      payload.set_data_length(next.size());
      payload.set_streaming_width(next.size());
      send(payload, tlm::BEGIN_REQ);
    }
  }
  tlm::tlm_sync_enum on_response(tlm::tlm_generic_payload& payload, tlm::tlm_phase& /*phase*/,
                                 sc_time& delay) {
    open_response = &payload;
    responded.notify(delay);
    response_read.notify(delay + sc_time(1, SC_MS));
    return tlm::TLM_ACCEPTED;
  }
  void end_response() {
    send(*open_response, tlm::END_RESP);
    open_response->release();
  }
  void send(tlm::tlm_generic_payload& payload, tlm::tlm_phase phase) {
    sc_time delay;
    socket->nb_transport_fw(payload, phase, delay);
  }
  void free(tlm::tlm_generic_payload* /*payload*/) override { ++freed; }

  tlm_utils::simple_initiator_socket<non_blocking_master> socket{"socket"};
  std::vector<bytes> data{{1, 2}, {3, 4}};
  std::deque<tlm::tlm_generic_payload> payloads;
  tlm::tlm_generic_payload* open_response = nullptr;
  sc_event responded, response_read;
  int freed = 0;
};

TEST_F(Protocol, ANonBlockingMasterReachesATargetThatWaits) {
  non_blocking_master cpu{"cpu"};
  protocol_checker above{"above"}, below{"below"};
  i2c_bus bus{"bus"};
  register_file target{"target"};
  cpu.socket.bind(above.in);
  above.out.bind(bus.socket);
  bus.attach(0x57, below.in);
  below.out.bind(target.socket);
  target.wait_time = sc_time(5, SC_US);

  sc_start(10, SC_MS);
  EXPECT_THAT(target.messages, ElementsAre("w 1 2", "w 3 4"));
  EXPECT_EQ(cpu.freed, 2);
  EXPECT_THAT(above.violations, IsEmpty());
  EXPECT_THAT(below.violations, IsEmpty());
}

TEST_F(Protocol, TheExtensionGivesByteTimesAndRepeatedStarts) {
  tlm_master cpu{"cpu"};
  protocol_checker checker{"checker"};
  i2c_bus bus{"bus", 1e6};
  chip_model chip{"chip", part::is31fl3733, 0x50};
  cpu.socket.bind(checker.in);
  checker.out.bind(bus.socket);
  bus.add_switch(0x70)[2].attach(chip);

  run([&] {
    i2c_extension held;
    held.byte_time = sc_time(90, SC_US);
    held.repeated_start_follows = true;
    EXPECT_TRUE(cpu.write(0x70, {0x04}, &held));
    EXPECT_EQ(sc_time_stamp(), sc_time(10 + 2 * 90, SC_US));
    EXPECT_FALSE(cpu.write(0x50, {0xfe})) << "the switch moves only at the STOP";

    bytes unused(1);
    const i2c_extension plain;
    EXPECT_EQ(cpu.transfer(tlm::TLM_IGNORE_COMMAND, 0x50, unused, &plain), tlm::TLM_OK_RESPONSE);
  });
  EXPECT_THAT(checker.violations, IsEmpty());
}

TEST_F(Protocol, ABusRefusesImpossibleWiring) {
  i2c_bus bus{"bus"};
  chip_model one{"one", part::is31fl3733, 0x50}, other{"other", part::is31fl3733, 0x50};
  bus.attach(one);
  EXPECT_THROW(bus.attach(other), std::invalid_argument);
  EXPECT_THROW(bus.add_eeprom("24C16", 0x50), std::invalid_argument);
  EXPECT_THROW(bus.add_eeprom("24C03", 0x57), std::invalid_argument);
  EXPECT_THROW(bus.add_switch(0x20), std::invalid_argument);
  EXPECT_THROW(bus.add_switch(0x70)[0].add_switch(0x70), std::invalid_argument);
}

}  // namespace
}  // namespace is31sim::tests
