#include "testbench/tests/simulation/rig.h"

namespace is31sim::tests {
namespace {

class Bus : public testing::TestWithParam<bus_detail> {};

std::string name_of(const testing::TestParamInfo<bus_detail>& test) {
  return std::array{"Bytes", "DrawnEdges", "Pins"}[test.index];
}

INSTANTIATE_TEST_SUITE_P(At, Bus,
                         testing::Values(bus_detail::bytes, bus_detail::drawn_edges,
                                         bus_detail::pins),
                         name_of);

constexpr picoseconds period = 2500ns;

TEST_P(Bus, TakesNineClocksAByteAndThreeATransaction) {
  rig board{GetParam()};
  EXPECT_EQ(board.send({0xfe, 0xc5}), transfer_status::ok);
  EXPECT_EQ(board.now(), 30 * period);
  bytes answer(1);
  EXPECT_EQ(board.ask(0xfe, answer), transfer_status::ok);
  EXPECT_EQ(answer, bytes{0xc5});
  EXPECT_EQ(board.now(), (30 + 4 * 9 + 3 + 2) * period);
  EXPECT_EQ(board.traffic().busy, board.now());
}

TEST_P(Bus, ATransactionEndsAtItsFirstNack) {
  rig board{GetParam()};
  EXPECT_EQ(board.send({1, 2, 3}, 0x51), transfer_status::address_nack);
  EXPECT_EQ(board.now(), 12 * period);
}

TEST_P(Bus, OverheadComesBeforeEachTransaction) {
  board_spec spec = board_of({{part::is31fl3733, 0x50}});
  spec.bus.overhead = 20us;
  rig board{GetParam(), spec};
  board.send({});
  board.send({});
  EXPECT_EQ(board.now(), 2 * (20us + 12 * period));
}

TEST_P(Bus, ALostByteIsRefusedAndNotApplied) {
  rig board{GetParam()};
  board.select(1);
  board.apply(stimuli::lose_byte{5});
  EXPECT_EQ(board.send({0x00, 1, 2, 3, 4}), transfer_status::data_nack);
  EXPECT_EQ(board.chip().cell(1).pwm, 2);
  EXPECT_EQ(board.chip().cell(2).pwm, 0);
  EXPECT_EQ(board.send({0x02, 3}), transfer_status::ok);
}

TEST_P(Bus, AStuckBusFailsTransfersUntilItIsFree) {
  rig board{GetParam()};
  board.apply(stimuli::stick_bus{1ms});
  int failures = 0;
  while (board.send({0xfe, 0xc5}) == transfer_status::bus_stuck) {
    ++failures;
  }
  EXPECT_EQ(failures, 45);  // a byte's time each
  EXPECT_TRUE(board.chip().status().unlocked);
}

TEST_P(Bus, AFaultInsideABurstHitsBetweenTwoBytes) {
  rig board{GetParam()};
  board.select(1);
  // The START, the address, the pointer and two bytes are through.
  board.at(board.now() + (1 + 4 * 9) * period, [&] { board.apply(stimuli::go_absent{0, 1ms}); });
  EXPECT_EQ(board.send({0x00, 1, 2, 3, 4}), transfer_status::data_nack);
  EXPECT_EQ(board.chip().cell(1).pwm, 2);
  EXPECT_EQ(board.chip().cell(2).pwm, 0);
  EXPECT_EQ(board.send({}), transfer_status::address_nack);
  board.run_for(1ms);
  EXPECT_EQ(board.send({}), transfer_status::ok);
}

TEST_P(Bus, AHeldBusGoesOnWithARepeatedStart) {
  rig board{GetParam()};
  std::uint8_t byte = 0xfe;
  i2c_message message{0x50, false, &byte, 1};
  board.transfer({&message, 1, false, true});
  message.is_read = true;
  board.transfer({&message, 1});
  EXPECT_EQ(byte, 0);
  EXPECT_EQ(board.traffic().transactions, 1);
  EXPECT_EQ(board.now(), (4 * 9 + 3 + 2) * period);
}

TEST_P(Bus, AnAsynchronousTransferEndsLater) {
  rig board{GetParam()};
  bytes unlock{0xfe, 0xc5};
  const i2c_message message{0x50, false, unlock.data(), unlock.size()};
  picoseconds ended{0};
  board.begin_transfer({&message, 1}, [&](transfer_status) { ended = board.now(); });
  board.run_for(20 * period);
  EXPECT_TRUE(board.bus_is_busy());
  EXPECT_FALSE(board.chip().status().unlocked);
  board.run_for(1ms);
  EXPECT_EQ(ended, 30 * period);
  EXPECT_TRUE(board.chip().status().unlocked);
}

TEST_P(Bus, AnInterruptHandlerRunsAtTheEdgeAndMayTransfer) {
  rig board{GetParam()};
  board.apply(stimuli::break_led{0, 0, led_fault::open});
  board.send({0xf0, 0x01});
  board.enable(0x05);
  const picoseconds ready = board.chip().status().detection.ready;
  picoseconds fell{0};
  bytes flags(1);
  board.on_intb([&](int /*chip*/, bool level) {
    if (!level) {
      fell = board.now();
      board.ask(0xf1, flags);
    }
  });
  board.select(1);
  EXPECT_EQ(board.send(bytes(193, 0)), transfer_status::ok);
  EXPECT_EQ(fell, ready);
  EXPECT_EQ(flags, bytes{0x01});
}

TEST_P(Bus, TheTimeLimitStopsATransferHalfWay) {
  rig board{GetParam(), board_of({{part::is31fl3733, 0x50}}), 1ms};
  EXPECT_THROW(board.send(bytes(200, 0)), run_stopped);
  EXPECT_EQ(board.finish(run_ending::time_limit).time, 1ms);
}

TEST(Simulation, RefusesASecondLiveBoard) {
  const rig first{bus_detail::bytes};
  EXPECT_THROW(rig{bus_detail::bytes}, std::logic_error);
}

TEST(Simulation, RunsAHundredDaysAndRefusesToWrapTheClock) {
  rig board{bus_detail::bytes};
  board.run_for(2400h);
  EXPECT_EQ(board.send({}), transfer_status::ok);
  EXPECT_THROW(board.run_for(2400h), text::input_error);
}

TEST(Simulation, AllowsARuleForOneAddressOnly) {
  rig board{bus_detail::bytes};
  board.send({0xfe, 0xc5});
  board.send({0, 0}, 0x28);
  board.allow("no-ack@0x28");
  EXPECT_TRUE(board.result().passed);
  board.send({0, 0}, 0x29);
  EXPECT_FALSE(board.result().passed);
  EXPECT_THROW(board.allow("no-ak"), text::input_error);
  EXPECT_THROW(board.allow("no-ack@u7"), text::input_error);
}

TEST(BitBanging, ReachesTheChip) {
  rig board{bus_detail::pins};
  const auto set = [&](simulation::bus_line line, bool level) {
    board.drive(line, level);
    board.run_for(2us);
  };
  constexpr auto scl = simulation::bus_line::scl;
  constexpr auto sda = simulation::bus_line::sda;
  set(sda, false);
  for (const unsigned byte : {0xa0, 0xfe, 0xc5}) {
    for (int bit = 0; bit < 9; ++bit) {
      set(scl, false);
      set(sda, bit == 8 || (byte << bit & 0x80U) != 0);
      set(scl, true);
    }
    EXPECT_FALSE(board.level(sda)) << "the acknowledge";
  }
  set(scl, false);
  set(sda, false);
  set(scl, true);
  set(sda, true);
  EXPECT_TRUE(board.chip().status().unlocked);
  EXPECT_EQ(board.traffic().transactions, 1);
}

}  // namespace
}  // namespace is31sim::tests
