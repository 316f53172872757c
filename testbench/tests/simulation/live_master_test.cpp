#include "testbench/engine/simulation/live_master.h"

#include <gmock/gmock.h>

#include "models/i2c/line_decoder.h"
#include "testbench/tests/simulation/rig.h"

namespace is31sim::tests {
namespace {

using answer = live_master::answer;

// What a logic analyser would make of the lines.
struct analyser : model::line_observer {
  void on_lines(picoseconds time, bool scl, bool sda) override {
    EXPECT_GE(time, std::exchange(last, time));
    const model::bus_symbol symbol = decoder.feed(time, scl, sda);
    if (symbol == model::bus_symbol::start || symbol == model::bus_symbol::repeated_start) {
      seen += "S ";
    } else if (symbol == model::bus_symbol::acknowledge) {
      seen += model::hex_address(decoder.byte()) + (decoder.acknowledged() ? "+ " : "- ");
    } else if (symbol == model::bus_symbol::stop) {
      seen += "P ";
    }
  }

  model::line_decoder decoder;
  picoseconds last{0};
  std::string seen;
};

struct LiveMaster : testing::Test {
  LiveMaster() { board.watch_lines(lines); }

  picoseconds next() { return time += pace; }
  answer open(int address, bool is_read = false) {
    const answer started = master.start(0, next());
    return started == answer::ack ? master.address(0, next(), address, is_read) : started;
  }

  analyser lines;
  rig board{bus_detail::bytes};
  live_master& master = board.outside_master();
  picoseconds time{0};
  picoseconds pace = 25us;
};

TEST_F(LiveMaster, DrawsWhatItSendsAtAnyPace) {
  for (const picoseconds each : {picoseconds{25us}, picoseconds{1us}}) {
    pace = each;
    lines.seen.clear();
    EXPECT_EQ(open(0x50), answer::ack);
    EXPECT_EQ(master.write(0, next(), 0xf1), answer::ack);
    EXPECT_EQ(open(0x50, true), answer::ack);
    EXPECT_EQ(master.read(0, next(), false), 0x00);
    master.read(0, next(), false);
    EXPECT_EQ(open(0x51), answer::nack);
    master.stop(0, next());
    EXPECT_EQ(lines.seen, "S 0xa0+ 0xf1+ S 0xa1+ 0x00+ 0x00- S 0xa2- P ");
  }
}

TEST_F(LiveMaster, LosesItsTransactionToAStuckBus) {
  board.at(60us, [&] { board.apply(stimuli::stick_bus{50us}); });
  EXPECT_EQ(open(0x50), answer::ack);
  EXPECT_EQ(master.write(0, next(), 0xfe), answer::stuck);
  EXPECT_EQ(master.stop(0, time), answer::stuck);
  EXPECT_EQ(open(0x50), answer::stuck);
  EXPECT_EQ(open(0x50), answer::ack);
}

TEST_F(LiveMaster, KeepsATimedTransferWaitingForItsStop) {
  board.at_free_bus(30us, [&] { board.send({0xfe, 0xc5}); });
  open(0x50);
  master.write(0, next(), 0xf0);
  EXPECT_THAT(master.look_ahead(0).addresses, testing::IsEmpty());
  master.stop(0, next());
  open(0x50);
  master.stop(0, time += 1ms);
  EXPECT_EQ(lines.seen, "S 0xa0+ 0xf0+ P S 0xa0+ 0xfe+ 0xc5+ P S 0xa0+ P ");
}

TEST_F(LiveMaster, PromisesNothingBeyondAFault) {
  board.at(1ms, [&] { board.apply(stimuli::lose_byte{2}); });
  EXPECT_EQ(master.look_ahead(0).until, 1ms);
  EXPECT_THAT(master.look_ahead(0).addresses, testing::ElementsAre(0x50));
  master.run_until(time = 1ms);
  EXPECT_THAT(master.look_ahead(0).addresses, testing::IsEmpty());
  EXPECT_EQ(open(0x50), answer::ack);
  EXPECT_EQ(master.write(0, next(), 0xfe), answer::nack);
  EXPECT_THAT(master.look_ahead(0).addresses, testing::ElementsAre(0x50));
}

}  // namespace
}  // namespace is31sim::tests
