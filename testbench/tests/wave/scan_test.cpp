// The pins and currents read back from the file, against the datasheets' tables.
#include <gmock/gmock.h>

#include "testbench/tests/wave/traced_board.h"

namespace is31sim::tests {
namespace {

using testing::ElementsAre;

struct timing_row {
  part id;
  int pfs;
  std::array<double, 3> scan_us, blanking_us;  // fast, typical, slow
};

std::vector<timing_row> timing_table() {
  std::vector<timing_row> rows;
  for (const part id : {part::is31fl3733, part::is31fl3737, part::is32fl3738}) {
    rows.push_back({id, 0, {115, 128, 140}, {7.2, 8, 8.75}});
  }
  for (const part id : {part::is31fl3733b, part::is31fl3737b}) {
    rows.push_back({id, 0, {90, 110, 130}, {6.14, 6.875, 8.87}});
    rows.push_back({id, 1, {180, 220, 260}, {12.28, 13.75, 17.74}});
    rows.push_back({id, 2, {30, 35, 40}, {2.08, 2.43, 2.77}});
    rows.push_back({id, 3, {360, 440, 520}, {24.5, 30, 35.5}});
    rows.push_back({id, 4, {720, 880, 1040}, {49, 60, 71}});
  }
  return rows;
}

constexpr std::array<timing_corner, 3> corners{timing_corner::fast, timing_corner::typical,
                                               timing_corner::slow};

run_settings in_corner(timing_corner corner) {
  run_settings settings;
  settings.corner = corner;
  return settings;
}

// The PWM byte that decides how long a CS pin, from 0, is driven in a row.
int pwm_of_pin(part id, const bytes& pwm, int row, int pin) {
  if (id == part::is32fl3738) {
    return std::max(pwm[16 * row + 2 * pin], pwm[16 * row + 2 * pin + 1]);
  }
  const bool gapped = id == part::is31fl3737 || id == part::is31fl3737b;
  return pwm[16 * row + pin + (gapped && pin >= 6 ? 2 : 0)];
}

void check_matrix_scan(const timing_row& row, int corner) {
  constexpr int slots = 12 * 5;
  const double scan_ns = row.scan_us[corner] * 1000;
  const double slot_ns = scan_ns + row.blanking_us[corner] * 1000;
  const bytes pwm = dimmed(192);
  traced_board board{
      board_of({row.id}), {{}, {false, true, true, false}, {}}, in_corner(corners[corner])};
  board.light(0, pwm, row.pfs << 3);
  board.sim.run_for(std::chrono::nanoseconds{static_cast<std::int64_t>(slots * slot_ns)});
  const vcd_contents vcd{board.finish()};

  const auto origin = static_cast<double>(vcd["u1.state"].changes.at(1).first);
  const model::part_info& figures = model::info(row.id);
  const int rows_a_pin = 12 / figures.leds.rows.count;
  for (int pin = 0; pin < figures.leds.rows.count; ++pin) {
    const std::vector<vcd_pulse> pulses = vcd["u1.SW" + std::to_string(pin + 1)].pulses("0");
    ASSERT_EQ(pulses.size(), 5U * rows_a_pin);
    for (int n = 0; n < 5 * rows_a_pin; ++n) {
      const int slot = n / rows_a_pin * 12 + pin * rows_a_pin + n % rows_a_pin;
      ASSERT_NEAR(pulses[n].begin, origin + slot * slot_ns, 1);
      ASSERT_NEAR(pulses[n].length(), scan_ns, 1);
    }
  }
  for (int pin = 0; pin < figures.leds.columns.count; ++pin) {
    const std::vector<vcd_pulse> pulses = vcd["u1.CS" + std::to_string(pin + 1)].pulses("1");
    ASSERT_GE(pulses.size(), static_cast<std::size_t>(slots));
    for (int slot = 0; slot < slots; ++slot) {
      ASSERT_NEAR(pulses[slot].begin, origin + slot * slot_ns, 1);
      ASSERT_NEAR(pulses[slot].length(), scan_ns * pwm_of_pin(row.id, pwm, slot % 12, pin) / 256,
                  1);
    }
  }
}

TEST(Scan, MatchesTheTablesForEveryPartFrequencyAndCorner) {
  for (const timing_row& row : timing_table()) {
    for (int corner = 0; corner < 3; ++corner) {
      SCOPED_TRACE(testing::Message()
                   << model::info(row.id).name << ", PFS " << row.pfs << ", corner " << corner);
      check_matrix_scan(row, corner);
    }
  }
}

// Its periods are no whole number of nanoseconds, so rounding that added up would show.
TEST(Scan, The3235AKeepsItsFrequencyOverManyPeriods) {
  for (const timing_corner corner : corners) {
    for (const auto& [code, hertz] : {std::pair{0, 3e3}, std::pair{1, 22e3}}) {
      traced_board board{board_of({part::is31fl3235a}), no_bus, in_corner(corner)};
      bytes pwm(28);
      pwm.front() = 255;
      pwm.back() = 3;
      board.light(0, pwm, code);
      board.sim.run_for(30ms);
      const vcd_contents vcd{board.finish()};

      const double period_ns = 1e9 / hertz;
      const auto origin = static_cast<double>(vcd["u1.state"].changes.at(1).first);
      EXPECT_THAT(vcd["u1.OUT2"].values(), ElementsAre("1"));
      for (const auto& [name, duty] : {std::pair{"u1.OUT1", 255}, std::pair{"u1.OUT28", 3}}) {
        const std::vector<vcd_pulse> pulses = vcd[name].pulses("0");
        ASSERT_NEAR(pulses.size(), hertz * 0.03, 1);
        for (std::size_t n = 0; n < pulses.size(); ++n) {
          ASSERT_NEAR(pulses[n].begin, origin + n * period_ns, 1.5);
          ASSERT_NEAR(pulses[n].length(), period_ns * duty / 256, 1);
        }
      }
    }
  }
}

TEST(Scan, ASlotKeepsWhatItSampled) {
  traced_board board{board_of({part::is31fl3733b})};
  board.light(0, {200}, 4 << 3);  // slots of 940 us
  board.write_page(0, 1, 0, {20});
  const std::int64_t written = board.now_ns();
  board.sim.run_for(13ms);
  const std::vector<vcd_pulse> pulses = vcd_contents{board.finish()}["u1.CS1"].pulses("1");

  ASSERT_EQ(pulses.size(), 2U);
  ASSERT_LT(written, pulses[0].end);
  EXPECT_EQ(pulses[0].length(), 880'000 * 200 / 256);
  EXPECT_EQ(pulses[1].length(), 880'000 * 20 / 256);
}

TEST(Scan, ShutdownBlanksAtOnceAndTheScanRestartsAtSW1) {
  traced_board board{board_of({part::is31fl3733})};
  board.light(0, bytes(192, 255));
  board.sim.run_for(200us);
  const std::int64_t off = board.now_ns();
  board.sim.apply(stimuli::set_pin{0, chip_pin::sdb, false});
  board.sim.run_for(10us);
  const std::int64_t on = board.now_ns();
  board.sim.apply(stimuli::set_pin{0, chip_pin::sdb, true});
  board.sim.run_for(130us);
  const vcd_contents vcd{board.finish()};

  EXPECT_EQ(vcd["u1.SW2"].pulses("0").at(0).end, off);
  EXPECT_EQ(vcd["u1.CS7"].pulses("1").at(1).end, off);
  EXPECT_EQ(vcd["u1.supply_ma"].at(off - 1), "671.375");
  EXPECT_EQ(vcd["u1.supply_ma"].at(off), "0.002");
  EXPECT_EQ(vcd["u1.SW1"].pulses("0").at(1).begin, on);
  EXPECT_EQ(vcd["u1.SW1"].pulses("0").at(1).length(), 128'000);
}

TEST(Scan, ASlaveScansInStepWithItsMaster) {
  traced_board board{board_of({part::is31fl3733b, part::is31fl3733b})};
  board.light(1, dimmed(192), 0x80 | 2 << 3);
  board.light(0, dimmed(192), 0x40);
  board.sim.run_for(8ms);
  board.write(0, 0, {0x40});
  board.sim.run_for(8ms);
  const vcd_contents vcd{board.finish()};

  ASSERT_GE(vcd["u1.SW3"].pulses("0").size(), 5U);
  EXPECT_EQ(vcd["u1.SW3"].changes, vcd["u2.SW3"].changes);
  EXPECT_EQ(vcd["u1.CS9"].changes, vcd["u2.CS9"].changes);
  EXPECT_THAT(vcd["u2.sync_role"].values(), ElementsAre("off", "slave"));
}

TEST(Current, ItsIntegralIsTheReportedMeanOnEveryPart) {
  const std::vector<part> parts{part::is31fl3737, part::is31fl3737b, part::is32fl3738,
                                part::is31fl3733, part::is31fl3733b, part::is31fl3235a};
  traced_board board{board_of(parts), {{}, {false, false, false, true}, {}}};
  for (int chip = 0; chip < 6; ++chip) {
    board.light(chip, dimmed(chip == 5 ? 28 : 192));
  }
  board.sim.apply(stimuli::break_led{3, 5, led_fault::open});
  board.sim.apply(stimuli::break_led{3, 6, led_fault::shorted});
  board.write_page(4, 1, 0, bytes(100, 255));
  board.sim.run_for(100ms);
  board.write_page(0, 3, 0, {0});
  board.sim.run_for(100ms);
  const vcd_contents vcd{board.finish()};

  const auto expect_mean = [&](const std::string& scope, double mean_ma) {
    ASSERT_GT(mean_ma, 50);
    EXPECT_NEAR(vcd[scope + ".supply_ma"].integral(vcd.end) / vcd.end, mean_ma, mean_ma * 1e-3)
        << scope;
  };
  for (int chip = 0; chip < 6; ++chip) {
    expect_mean("u" + std::to_string(chip + 1), board.result.chips[chip].supply.mean_ma);
  }
  expect_mean("board", board.result.supply.mean_ma);
}

TEST(Current, A3738PinCarriesNoneOneOrTwoCells) {
  traced_board board{board_of({part::is32fl3738}), {{}, {}, {{0, 0}}}};
  bytes pwm(32);
  pwm[0] = 0x80;
  pwm[1] = 0x40;
  pwm[16] = 0x80;
  board.light(0, pwm);
  board.sim.run_for(1ms);
  const vcd_contents vcd{board.finish()};

  EXPECT_THAT(vcd["u1.CS1_ma"].values(),
              ElementsAre("0", "83.6719", "41.8359", "0", "41.8359", "0"));
  EXPECT_EQ(vcd["u1.CS1_ma"].changes, vcd["u1.SW1_CS1_ma"].changes);
  EXPECT_THAT(vcd["u1.CS2_ma"].values(), ElementsAre("0"));
}

TEST(Current, AProbeShowsOneLedWhateverTheGroups) {
  traced_board board{board_of({part::is31fl3733}),
                     {{}, {true, false, false, false}, {{0, 2 * 16 + 4}, {0, 2 * 16 + 4}}}};
  board.light(0, bytes(192, 181));
  board.sim.run_for(10 * 1632us);
  const vcd_contents vcd{board.finish()};

  EXPECT_NEAR(vcd["u1.SW3_CS5_ma"].integral(vcd.end) / (10 * 1'632'000), 2.320, 0.001);
  EXPECT_FALSE(vcd.has("u1.SW1"));
  EXPECT_FALSE(vcd.has("u1.supply_ma"));
}

}  // namespace
}  // namespace is31sim::tests
