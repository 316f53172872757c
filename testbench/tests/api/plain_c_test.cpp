#include <is31sim/sim.h>

#include <stdexcept>
#include <vector>

#include "testbench/platforms/runtime/platform.h"
#include "testbench/tests/api/traffic.h"

namespace is31sim::tests {
namespace {

using PlainC = Board;
using testing::ElementsAre;

void keep_edge(bool level, void* edges) {
  static_cast<std::vector<bool>*>(edges)->push_back(level);
}

TEST_F(PlainC, TransfersGiveTheirStatus) {
  const std::uint8_t unlock[] = {0xfe, 0xc5};
  std::uint8_t value = 0;
  is31sim_set_clock(100'000);
  EXPECT_EQ(is31sim_write(0x50, unlock, 2), IS31SIM_OK);
  EXPECT_EQ(bench.now(), 300us);
  EXPECT_EQ(is31sim_write_read(0x50, unlock, 1, &value, 1), IS31SIM_OK);
  EXPECT_EQ(value, 0xc5);
  EXPECT_EQ(is31sim_read(0x51, &value, 1), IS31SIM_ADDRESS_NACK);
  bench.lose_byte(3);
  EXPECT_EQ(is31sim_write(0x50, unlock, 2), IS31SIM_DATA_NACK);
  bench.stick_bus(1ms);
  EXPECT_EQ(is31sim_write(0x50, nullptr, 0), IS31SIM_BUS_STUCK);
  EXPECT_THROW(is31sim_write(0x50, nullptr, 2), std::runtime_error);
  EXPECT_THROW(is31sim_set_clock(0), std::runtime_error);
}

TEST_F(PlainC, AnAsynchronousTransferEndsLater) {
  std::uint8_t unlock[] = {0xfe, 0xc5};
  const is31sim_message message{0x50, false, unlock, 2};
  picoseconds ended{0};
  is31sim_transfer_async(
      &message, 1, true,
      [](is31sim_status, void* time) { *static_cast<picoseconds*>(time) = platforms::now(); },
      &ended);
  EXPECT_TRUE(platforms::bus_is_busy());
  bench.run_for(1ms);
  EXPECT_EQ(ended, 75us);
}

TEST_F(PlainC, PollingOvershootsByAHundredthAtMost) {
  for (const picoseconds wait : {picoseconds{200us}, picoseconds{5ms}, picoseconds{1s}}) {
    is31sim_delay_us(1);
    const picoseconds began = bench.now();
    int polls = 0;
    while (std::chrono::nanoseconds{is31sim_now_ns()} < began + wait) {
      ++polls;
    }
    EXPECT_LE(bench.now() - began, wait * 101 / 100);
    EXPECT_LT(polls, 11'000);
  }
}

TEST_F(PlainC, PinsFollowTheWiring) {
  chip_handle& second = bench.add("3733@0x51");
  chip.wire("SDB", "PB5");
  second.wire("SDB", "PB5");
  is31sim_pin_write("pb5", false);
  EXPECT_EQ(second.state(), power_state::hardware_shutdown);
  EXPECT_FALSE(is31sim_pin_read("u1.SDB"));
  EXPECT_FALSE(is31sim_pin_read("u1.IICRST"));

  EXPECT_FALSE(is31sim_pin_is_wired("13"));
  EXPECT_TRUE(is31sim_pin_read("13"));
  is31sim_pin_write("13", false);
  EXPECT_FALSE(is31sim_pin_read("13"));
}

TEST_F(PlainC, AnInterruptWaitsWhileMasked) {
  chip.wire("INTB", "2");
  bench.add("3733@0x51").wire("INTB", "2");
  std::vector<bool> edges;
  is31sim_pin_watch("2", keep_edge, &edges);
  breathe_once(bench);
  platforms::mask_interrupts(true);
  is31sim_delay_ms(500);
  EXPECT_FALSE(is31sim_pin_read("2"));
  EXPECT_THAT(edges, ElementsAre());
  platforms::mask_interrupts(false);
  bench.read(0x50, 1, {0xf1});
  EXPECT_THAT(edges, ElementsAre(false, true));
}

TEST_F(PlainC, TimersNeverNestAndCanBeCancelled) {
  std::vector<picoseconds> fired;
  platforms::start_timer(1ms, [] { is31sim_delay_ms(5); });
  platforms::start_timer(2ms, [&] { fired.push_back(platforms::now()); });
  platforms::cancel_timer(platforms::start_timer(7ms, [&] { fired.push_back(platforms::now()); }));
  is31sim_delay_ms(10);
  EXPECT_THAT(fired, ElementsAre(6ms));
  EXPECT_THROW(platforms::wait_until([] { return false; }, std::nullopt), std::runtime_error);
}

TEST(PlainCBetweenBoards, KeepsNothingAndRefusesCalls) {
  for (int turn = 0; turn < 2; ++turn) {
    const board bench;
    EXPECT_EQ(platforms::board_state<int>()++, 0);
  }
  EXPECT_THAT([] { is31sim_delay_ms(1); },
              ThrowsMessage<std::logic_error>(HasSubstr("no is31sim::board")));
}

TEST_F(PlainC, EachBusHasItsOwnClockAndTheUnnamedOneIsTheDefault) {
  bench.add("3733@0x50,bus=1");
  std::uint8_t unlock[] = {0xfe, 0xc5};
  const is31sim_message message{0x50, false, unlock, 2};
  is31sim_set_clock_on(1, 1'000'000);
  is31sim_set_clock(100'000);
  is31sim_transfer_async(&message, 1, true, nullptr, nullptr);
  EXPECT_EQ(is31sim_transfer_on(1, &message, 1, true), IS31SIM_OK);
  EXPECT_EQ(bench.now(), 30us);  // 27 bits, START, STOP and the pause after it
  EXPECT_TRUE(platforms::bus_is_busy(0));
  EXPECT_FALSE(platforms::bus_is_busy(1));
  EXPECT_EQ(bench.bus(1).timing().bytes, 3);
  EXPECT_TRUE(bench.run_until([] { return !platforms::bus_is_busy(0); }, 1ms));
  EXPECT_EQ(bench.now(), 300us);
}

TEST_F(PlainC, NothingAnswersOnABusThatTheBoardLacks) {
  bench.add("3733@0x50,bus=1");
  std::uint8_t unlock[] = {0xfe, 0xc5};
  const is31sim_message message{0x50, false, unlock, 2};
  is31sim_set_clock_on(2, 100'000);
  EXPECT_EQ(is31sim_transfer_on(2, &message, 1, true), IS31SIM_ADDRESS_NACK);
  EXPECT_THAT(bench.summary(), HasSubstr("is sent on bus 2"));
  EXPECT_THAT([&] { is31sim_transfer_on(-2, &message, 1, true); },
              ThrowsMessage<std::runtime_error>(HasSubstr("-2 is not a bus number")));
}

}  // namespace
}  // namespace is31sim::tests
