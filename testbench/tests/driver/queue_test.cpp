// Queued chips: in slices from a main loop, and chained from an interrupt as DMA is.
#include <gmock/gmock.h>
#include <is31sim/sweep.h>

#include "testbench/tests/driver/background.h"

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;

// Says whether no call failed. It ends with a picture that all before it must have led to.
template <typename Chip, std::uint16_t QueueBytes>
bool queued_firmware(board& bench, is31::background_bus& bus, int address) {
  board_pin sdb(bench.chip("u1"));
  sdb.set(false);
  is31::queued<Chip, QueueBytes> leds(bus, address, &sdb);
  main_loop loop(bench, bus);
  loop.note(leds.begin());
  is31::detail::set_pwm(leds, first_led<Chip>(9), 20, 0);
  loop.until_shown(leds);
  if constexpr (std::is_base_of_v<is31::matrix_chip, Chip>) {
    leds.set_engine(1, 1, is31::engine::first);
    loop.note(leds.start_breathing({840, 0, 840, 420}));
    loop.note(leds.set_global_current(200));
  }
  is31::detail::set_pwm(leds, first_led<Chip>(2), 181, 0);
  loop.until_shown(leds);
  return loop.failures == 0 && bench.broken_rules().empty();
}

template <typename Chip, bool ByDma>
void expect_queue_survives(const std::string& name, int address) {
  const sweep_report report = sweep_lost_bytes([&](board& fresh) {
    fresh.add(name + "@" + std::to_string(address));
    dma_bus dma(fresh);
    is31::background_bus sliced(fresh.i2c(), 24);
    return queued_firmware < Chip, ByDma ? 256 : 96 > (fresh, ByDma ? dma : sliced, address);
  });
  EXPECT_GT(report.losses.size(), 50) << name;
  for (const lost_byte& loss : report.losses) {
    ASSERT_TRUE(loss.noticed && loss.repaired) << name << ": " << report;
  }
}

TEST(DriverQueue, TheSweepPassesOnAMatrix) {
  expect_queue_survives<is31::is31fl3737b, false>("3737b", 0x50);
  expect_queue_survives<is31::is31fl3737b, true>("3737b", 0x50);
}
TEST(DriverQueue, TheSweepPassesOnOutputs) {
  expect_queue_survives<is31::is31fl3235a, false>("3235a", 0x3c);
  expect_queue_survives<is31::is31fl3236a, true>("3236a", 0x3c);
}
TEST(DriverQueue, TheSweepPassesOnFrames) {
  expect_queue_survives<is31::is31fl3731, false>("3731", 0x74);
}
TEST(DriverQueue, TheSweepPassesOnAScaledMatrix) {
  expect_queue_survives<is31::is31fl3741a, true>("3741a", 0x30);
}
TEST(DriverQueue, TheSweepPassesOnAnSnled) {
  expect_queue_survives<is31::snled27351, true>("snled27351", 0x74);
}

// The smallest queue and the shortest slice, and a shutdown while the queue is full.
template <typename Chip>
void expect_progress(const std::string& name, int address) {
  SCOPED_TRACE(name);
  board bench;
  chip_handle& chip = bench.add(name + "@" + std::to_string(address));
  board_pin sdb(chip);
  is31::background_bus bus(bench.i2c(), 2);
  is31::queued<Chip, 96> leds(bus, address, &sdb);
  main_loop loop(bench, bus);
  leds.begin();
  if constexpr (std::is_base_of_v<is31::matrix_chip, Chip>) {
    leds.set_engine(1, 1, is31::engine::first);
    leds.start_breathing({840, 0, 840, 420});
  }
  loop.until_shown(leds);
  EXPECT_EQ(loop.failures, 0);
  EXPECT_THAT(bench.broken_rules(), testing::IsEmpty());

  leds.fill(50);
  loop.turn(leds);
  leds.power_down();
  loop.turn(leds);
  leds.power_up();
  loop.until_shown(leds);
  EXPECT_TRUE(chip.leds().back().is_on());
  EXPECT_LT(loop.longest_turn, 110us);
}

TEST(DriverQueue, EveryClassGetsThroughTheSmallestQueue) {
  expect_progress<is31::is31fl3733>("3733", 0x50);
  expect_progress<is31::is31fl3736b>("3736b", 0x50);
  expect_progress<is31::is31fl3236>("3236", 0x3c);
  expect_progress<is31::is31fl3731>("3731", 0x74);
  expect_progress<is31::is31fl3741>("3741", 0x30);
  expect_progress<is31::snled27351>("snled27351", 0x74);
}

template <typename Chip>
void expect_fault_found(const std::string& name, int address) {
  board bench;
  bench.add(name + "@" + std::to_string(address)).led(2, 7).set_fault(led_fault::open);
  dma_bus bus(bench);
  is31::queued<Chip, 96> leds(bus, address);
  leds.begin();
  ASSERT_EQ(bus.complete(leds), is31::status::ok) << name;
  typename Chip::faults found;
  EXPECT_EQ(leds.detect_faults(found), is31::status::ok) << name;
  EXPECT_TRUE(found.is_open(2, 7)) << name;
  EXPECT_THAT(bench.broken_rules(), testing::IsEmpty()) << name;
}

TEST(DriverQueue, ACallThatReadsBlocksToItsEnd) {
  expect_fault_found<is31::is31fl3741a>("3741a", 0x30);
  expect_fault_found<is31::snled27351>("snled27351", 0x74);
}

TEST(DriverQueue, ALostByteBreaksNoRuleThoughAResetLeavesTheChipDeaf) {
  for (int byte = 1; byte <= 90; ++byte) {
    board bench;
    bench.add("3733@0x50,reset_time=8ms,reset_page=clear");
    bench.lose_byte(byte);
    dma_bus bus(bench);
    is31::queued<is31::is31fl3733> leds(bus, 0x50);
    main_loop loop(bench, bus);
    loop.note(leds.begin());
    leds.fill(255);
    loop.until_shown(leds);
    ASSERT_EQ(loop.failures, 1) << byte;
    ASSERT_THAT(bench.broken_rules(), testing::IsEmpty()) << byte;
    ASSERT_NEAR(bench.supply().final_ma, 629.5, 0.1) << byte;
  }
}

TEST(DriverQueue, NoCallTakesLongerThanOneSliceNotEvenBegin) {
  board bench;
  bench.add("3733@0x50");
  bench.set_clock(100e3);
  is31::background_bus bus(bench.i2c(), 9);
  is31::queued<is31::is31fl3733, 96> leds(bus, 0x50);
  EXPECT_EQ(leds.begin(), is31::in_progress);
  EXPECT_EQ(bench.now(), 0us);

  leds.fill(255);
  main_loop loop(bench, bus);
  loop.until_shown(leds);
  // The address and nine bytes, with START, STOP and the free time.
  EXPECT_EQ(loop.longest_turn, (10 * 9 + 3) * 10us);
  EXPECT_NEAR(bench.supply().final_ma, 629.5, 0.1);
}

TEST(DriverQueue, InterruptsSendTheFramesOfTwoChipsWhileTheNextIsDrawn) {
  board bench;
  bench.add("3733@0x50");
  bench.add("3235a@0x3c");
  dma_bus bus(bench);
  is31::queued<is31::is31fl3733> matrix(bus, 0x50);
  is31::queued<is31::is31fl3235a> outputs(bus, 0x3c);
  matrix.begin();
  outputs.begin();
  ASSERT_EQ(bus.complete(matrix), is31::status::ok);
  ASSERT_EQ(bus.complete(outputs), is31::status::ok);

  const picoseconds start = bench.now();
  matrix.fill(181);
  outputs.fill(128);
  EXPECT_EQ(matrix.flush(), is31::in_progress);
  EXPECT_EQ(outputs.flush(), is31::in_progress);
  bus.poll(0);
  matrix.fill(1);
  EXPECT_EQ(bench.now(), start);
  EXPECT_FALSE(bus.is_idle());

  bench.run_for(10ms);
  EXPECT_TRUE(bus.is_idle());
  EXPECT_NEAR(bench.chip("u1").led(12, 16).milliamps(), 2.320, 0.001);
  EXPECT_NEAR(bench.chip("u2").out(28).milliamps(), 11.52, 0.01);
}

TEST(DriverQueue, AMissingChipHoldsUpNoOtherAndCatchesUp) {
  board bench;
  bench.add("3733@0x50");
  bench.add("3733@0x53");
  bench.chip("u1").go_absent(200ms);
  is31::background_bus bus(bench.i2c(), 32);
  is31::queued<is31::is31fl3733> missing(bus, 0x50), present(bus, 0x53);
  main_loop loop(bench, bus);
  for (auto* leds : {&missing, &present}) {
    leds->begin();
    leds->fill(181);
  }
  while (bench.now() < 40ms) {
    loop.turn(missing);
    loop.turn(present);
  }
  EXPECT_GT(loop.failures, 0);
  EXPECT_TRUE(bench.chip("u2").led(12, 16).is_on());
  EXPECT_LT(loop.longest_turn, 1ms);

  loop.until_shown(missing);
  EXPECT_TRUE(bench.chip("u1").led(12, 16).is_on());
}

TEST(DriverQueue, SdbRisesOnlyWhenTheRegistersHaveArrived) {
  board bench;
  const chip_handle& chip = bench.add("3733@0x50");
  board_pin sdb(bench.chip("u1"));
  sdb.set(false);
  dma_bus bus(bench);
  is31::queued<is31::is31fl3733> leds(bus, 0x50, &sdb);
  leds.begin(77);
  main_loop loop(bench, bus);
  while (chip.state() == power_state::hardware_shutdown) {
    loop.turn(leds);
  }
  EXPECT_EQ(chip.peek(3, 1), 77);
}

TEST(DriverQueue, ASyncGroupKeepsItsOrderAndFaultsCanBeRead) {
  board bench;
  bench.add("3733@0x50");
  bench.add("3737@0x55");
  dma_bus bus(bench);
  is31::queued<is31::is31fl3733> master(bus, 0x50);
  is31::queued<is31::is31fl3737> slave(bus, 0x55);
  is31::matrix_chip* const chips[] = {&master, &slave};
  is31::sync_group group(chips);
  EXPECT_EQ(group.begin(), is31::in_progress);
  slave.fill(9);
  ASSERT_EQ(bus.complete(group), is31::status::ok);
  EXPECT_EQ(bench.chip("u1").peek(3, 0), 0x41);
  EXPECT_EQ(bench.chip("u2").peek(3, 0), 0x81);

  bench.chip("u2").led(2, 7).set_fault(led_fault::open);
  is31::is31fl3737::faults found;
  ASSERT_EQ(slave.detect_faults(found), is31::status::ok);
  EXPECT_TRUE(found.is_open(2, 7));
  EXPECT_FALSE(found.is_open(2, 6));

  group.sleep();
  ASSERT_EQ(bus.complete(group), is31::status::ok);
  bench.run_for(1s);
  EXPECT_THAT(bench.broken_rules(), testing::IsEmpty());
}

TEST(DriverQueue, ATransferThatNeverEndsDoesNotHangComplete) {
  struct dead_bus : is31::background_bus {
    using background_bus::background_bus;
    is31::status start(const is31::transfer& /*next*/) override { return is31::in_progress; }
  };
  board bench;
  bench.add("3235a@0x3c");
  dead_bus bus(bench.i2c());
  is31::queued<is31::is31fl3235a> leds(bus, 0x3c);
  EXPECT_EQ(bus.complete(leds), is31::status::bus_error);
}

}  // namespace
}  // namespace is31sim::tests
