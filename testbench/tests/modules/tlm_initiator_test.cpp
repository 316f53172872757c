// The public modules under a user's initiator, at a time resolution of the user's choosing.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <gtest/gtest.h>
#include <is31sim/i2c_bus.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <vector>

namespace {

using namespace sc_core;
using bytes = std::vector<unsigned char>;

struct bench : sc_module {
  explicit bench(const sc_module_name& name) : sc_module(name) {
    socket.bind(bus.socket);
    bus.attach(master);
    bus.attach(slave);
    master.sync(sync);
    slave.sync(sync);
    slave.sdb(sdb);
    slave.intb(intb);
    slave.sw[1](sw2);
    slave.cs[6](cs7);
    lone_socket.bind(lone.socket);
    lone.out[27](out28);
  }

  tlm_utils::simple_initiator_socket<bench> socket{"socket"};
  tlm_utils::simple_initiator_socket<bench> lone_socket{"lone_socket"};
  is31sim::i2c_bus bus{"bus", 1e6};
  is31sim::chip_model master{"master", is31sim::part::is31fl3733, 0x50};
  is31sim::chip_model slave{"slave", is31sim::part::is31fl3737, 0x5f};
  is31sim::chip_model lone{"lone", is31sim::part::is31fl3235a, 0x3c};
  is31sim::sync_wire sync;
  sc_signal<bool> sdb{"sdb", true}, sw2{"sw2"}, cs7{"cs7"}, out28{"out28"};
  sc_signal_resolved intb{"intb"};
};

bench* board = nullptr;
sc_time ahead;  // of the kernel

tlm::tlm_response_status transport(int address, tlm::tlm_command command, bytes& data) {
  tlm::tlm_generic_payload payload;
  payload.set_command(command);
  payload.set_address(address);
  payload.set_data_ptr(data.data());
  payload.set_data_length(data.size());
  (address == 0x3c ? board->lone_socket : board->socket)->b_transport(payload, ahead);
  return payload.get_response_status();
}

tlm::tlm_response_status send(int address, bytes data) {
  return transport(address, tlm::TLM_WRITE_COMMAND, data);
}

void write(int address, unsigned char page, const bytes& data) {
  send(address, {0xfe, 0xc5});
  send(address, {0xfd, page});
  send(address, data);
}

void catch_up() { wait(std::exchange(ahead, SC_ZERO_TIME)); }

sc_time time_of(const sc_event& edge) {
  wait(edge);
  return sc_time_stamp();
}

// The tests run in this order, inside one SC_THREAD, each going on from the one before.
TEST(StrangersInitiator, GetsAddressErrorsAndBusTime) {
  EXPECT_EQ(send(0x51, {1, 2}), tlm::TLM_ADDRESS_ERROR_RESPONSE);
  EXPECT_EQ(ahead, sc_time(12, SC_US));
  EXPECT_EQ(send(0x50, {0xfe, 0xc5}), tlm::TLM_OK_RESPONSE);
  EXPECT_EQ(ahead, sc_time(12 + 30, SC_US));
  bytes data(1);
  EXPECT_EQ(transport(0x3c, tlm::TLM_READ_COMMAND, data), tlm::TLM_ADDRESS_ERROR_RESPONSE);
  EXPECT_EQ(transport(0x50, tlm::TLM_IGNORE_COMMAND, data), tlm::TLM_COMMAND_ERROR_RESPONSE);
}

TEST(StrangersInitiator, SeesExactEdgesThoughItRunsAhead) {
  write(0x5f, 0, {0x03, 0x01});
  write(0x5f, 1, {0x18, 64});
  write(0x5f, 3, {0x00, 0x81, 0xff});
  write(0x50, 3, {0x00, 0x41});
  // The master started at the last acknowledge: a clock, the STOP and the free time ago.
  const sc_time origin = sc_time_stamp() + std::exchange(ahead, SC_ZERO_TIME) - sc_time(3, SC_US);
  EXPECT_EQ(time_of(board->cs7.posedge_event()), origin + sc_time(136, SC_US));
  EXPECT_FALSE(board->sw2.read());
  EXPECT_EQ(time_of(board->cs7.negedge_event()), origin + sc_time(136 + 32, SC_US));
  EXPECT_EQ(time_of(board->sw2.posedge_event()), origin + sc_time(136 + 128, SC_US));
  EXPECT_NEAR(board->slave.led_milliamps(2, 7), 41.836 / 4 / 12.75, 1e-3);
}

TEST(StrangersInitiator, BlanksWithSdb) {
  wait(board->cs7.posedge_event());
  wait(1, SC_US);
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the kernel's time moves on
  const sc_time pulled = sc_time_stamp();
  board->sdb.write(false);
  EXPECT_EQ(time_of(board->cs7.negedge_event()), pulled);
  EXPECT_EQ(board->slave.state(), is31sim::power_state::hardware_shutdown);
  board->sdb.write(true);
  wait(1, SC_US);
}

TEST(StrangersInitiator, IsInterruptedByADetection) {
  board->slave.set_led_fault(2, 7, is31sim::led_fault::open);
  send(0x5f, {0xf0, 0x01});
  write(0x5f, 3, {0x00, 0x85});
  catch_up();
  const sc_time edge = sc_time_stamp() - sc_time(3, SC_US);
  EXPECT_EQ(time_of(board->intb.negedge_event()), edge + sc_time(3264, SC_US));

  bytes flags(1);
  send(0x5f, {0xf1});
  transport(0x5f, tlm::TLM_READ_COMMAND, flags);
  catch_up();
  EXPECT_EQ(flags, bytes{0x01});
  EXPECT_EQ(board->intb.read(), sc_dt::SC_LOGIC_Z);
}

TEST(StrangersInitiator, ReadsWriteOnlyRegistersByDebugTransport) {
  unsigned char value = 0;
  tlm::tlm_generic_payload payload;
  payload.set_read();
  payload.set_address(0x5f0118);
  payload.set_data_ptr(&value);
  payload.set_data_length(1);
  EXPECT_EQ(board->socket->transport_dbg(payload), 1U);
  EXPECT_EQ(value, 64);
}

TEST(StrangersInitiator, TalksToAChipWithNoBus) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the kernel's time moves on
  const sc_time origin = sc_time_stamp();
  for (const bytes& message : {bytes{0x00, 1}, {0x20, 192}, {0x45, 1}, {0x25, 0}}) {
    EXPECT_EQ(send(0x3c, message), tlm::TLM_OK_RESPONSE);
  }
  EXPECT_EQ(time_of(board->out28.negedge_event()), origin);
  EXPECT_EQ(time_of(board->out28.posedge_event()), origin + sc_time(250, SC_US));
  EXPECT_THROW(board->lone.led_milliamps(1, 29), std::out_of_range);
}

}  // namespace

int sc_main(int argc, char* argv[]) {
  testing::InitGoogleTest(&argc, argv);
  sc_report_handler::set_actions(SC_WARNING, SC_DISPLAY | SC_ABORT);
  sc_set_time_resolution(1, SC_NS);
  bench top{"top"};
  board = &top;
  int status = 1;
  sc_spawn([&] {
    status = RUN_ALL_TESTS();
    sc_stop();
  });
  sc_start(1, SC_SEC);
  return status;
}
