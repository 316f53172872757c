#include "models/chips/common/sync_line.h"
#include "testbench/tests/models/bare_chip.h"

namespace is31sim::tests {
namespace {

struct Sync : testing::Test {
  Sync() {
    master->join(wire);
    slave->join(wire);
    slave.write(1, 0x00, {255});
  }

  model::sync_line wire;
  bare_chip master{part::is31fl3733b};
  bare_chip slave{part::is31fl3733b};
};

TEST_F(Sync, ASlaveIsDarkWithoutItsMaster) {
  slave.enable(0x81);
  EXPECT_EQ(slave.milliamps(1, 1), 0);
  master.enable(0x41);
  EXPECT_GT(slave.milliamps(1, 1), 0);
  master->set_sdb(1ms, false);
  EXPECT_EQ(slave.milliamps(1, 1), 0);
  EXPECT_EQ(slave->status().state, power_state::running);
}

TEST_F(Sync, ALateSlaveJoinsAtTheNextSlotWithTheMastersTiming) {
  master.enable(0x41 | 3 << 3);  // slots of 470 us
  slave.wait(1ms);
  slave.enable(0x81);
  const model::scan_slot slot = slave->slot_from(slave.now()).value_or(model::scan_slot{});
  EXPECT_EQ(slot.start, 1410us);
  EXPECT_EQ(slot.row, 3);
  EXPECT_EQ(slot.timing.on, 440us);
}

}  // namespace
}  // namespace is31sim::tests
