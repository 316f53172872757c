// What the driver makes a simulated chip do, against the datasheets' figures.
#include <gtest/gtest.h>
#include <is31sim/driver.h>

#include <fstream>
#include <sstream>

#include "testbench/session/simulated_bus.h"
#include "testbench/tests/driver/boards.h"

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;

template <typename Driver, part Id, int Address = 0x50>
struct rig {
  explicit rig(timing_corner corner = timing_corner::typical)
      : sim(board_with({{Id, Address}}), program_in(corner)) {
    leds.begin();
  }
  const model::chip_core& chip() { return *sim.chips()[0]; }
  int led(int sw, int cs) { return model::led_at(model::info(Id), sw, cs).value_or(-1); }
  double milliamps(int sw, int cs) { return chip().led_average_ma(led(sw, cs), sim.now()); }

  simulation sim;
  simulated_bus bus{sim, 32};
  Driver leds{bus, Address};
};
using rig_3733 = rig<is31::is31fl3733, part::is31fl3733>;
using rig_3733b = rig<is31::is31fl3733b, part::is31fl3733b>;
using rig_3737 = rig<is31::is31fl3737, part::is31fl3737>;
using rig_3738 = rig<is31::is32fl3738, part::is32fl3738>;
using rig_3235a = rig<is31::is31fl3235a, part::is31fl3235a, 0x3c>;

template <typename Rig>
void expect_each_led_alone(double full_ma) {
  Rig board;
  for (int sw = 1; sw <= board.leds.sw_count; ++sw) {
    for (int cs = 1; cs <= board.leds.cs_count; ++cs) {
      board.leds.fill(0);
      board.leds.set_led(sw, cs, 255);
      board.leds.flush();
      EXPECT_NEAR(board.milliamps(sw, cs), full_ma, 0.005);
      EXPECT_LT(board.sim.supply().final_ma, 2.5 + full_ma);
    }
  }
}

TEST(DriverLight, EachLedIsTheOneOnTheSchematic) {
  expect_each_led_alone<rig_3733>(3.268);
  expect_each_led_alone<rig_3737>(3.268);
  expect_each_led_alone<rig_3738>(13.07);
}

TEST(DriverLight, ScalesAnOutputOfThe3235A) {
  rig_3235a board;
  board.leds.set_led(4, 128);
  board.leds.set_scale(4, is31::current_scale::third);
  board.leds.preload();
  EXPECT_EQ(board.milliamps(1, 4), 0);
  board.leds.flush();
  EXPECT_NEAR(board.milliamps(1, 4), 3.841, 0.001);
}

template <typename Rig>
void expect_faults_found(Rig& board) {
  board.sim.apply(stimuli::break_led{0, board.led(2, 7), led_fault::open});
  board.sim.apply(stimuli::break_led{0, board.led(6, 8), led_fault::shorted});
  board.leds.fill(1);
  typename decltype(board.leds)::faults found;
  ASSERT_EQ(board.leds.detect_faults(found), is31::status::ok);
  for (int sw = 1; sw <= board.leds.sw_count; ++sw) {
    for (int cs = 1; cs <= board.leds.cs_count; ++cs) {
      EXPECT_EQ(found.is_open(sw, cs), sw == 2 && cs == 7);
      EXPECT_EQ(found.is_shorted(sw, cs), sw == 6 && cs == 8);
    }
  }
  EXPECT_EQ(board.chip().status().gcc, 255);
  EXPECT_EQ(broken_rules(board.sim), "");
}

TEST(DriverLight, FindsFaultsInEveryLayout) {
  const auto check = [](auto&& board) { expect_faults_found(board); };
  check(rig_3733(timing_corner::slow));
  check(rig_3737(timing_corner::slow));
  check(rig_3738(timing_corner::slow));
}

TEST(DriverLight, WaitsForDetectionAtEveryPwmFrequency) {
  for (int code = 0; code < 5; ++code) {
    rig_3733b board(timing_corner::slow);
    board.sim.apply(stimuli::set_clock{1e6});
    board.leds.set_pwm_frequency(static_cast<is31::matrix_pwm>(code));
    expect_faults_found(board);
  }
}

TEST(DriverLight, ABreathLastsWhatItWasToldAtEveryPwmFrequency) {
  for (int code = 0; code < 5; ++code) {
    rig_3733b board;
    board.leds.set_pwm_frequency(static_cast<is31::matrix_pwm>(code));
    board.leds.enable_interrupts(is31::on_breath_end);
    const is31::breath wanted(2000, 4000, 3000, 6000, 2);
    board.leds.start_breathing(wanted);
    const picoseconds began = board.sim.now();
    ASSERT_TRUE(board.sim.run_until([&] { return !board.chip().status().intb; }, 60s));

    // 2.24, 4.48, 2.24 and 4.48 s at 26.7 kHz; else 1.68, 3.36, 3.36 and 6.72 s.
    EXPECT_NEAR(model::to_seconds(board.sim.now() - began), code == 2 ? 22.4 : 23.52, 0.001);
    is31::events happened;
    board.leds.read_events(happened);
    EXPECT_TRUE(happened.finished(is31::engine::first));
    EXPECT_FALSE(happened.finished(is31::engine::second));
  }
}

TEST(DriverLight, RestoreBringsEverythingBackAfterAPowerCycle) {
  rig_3733b board;
  board.leds.set_pwm_frequency(is31::matrix_pwm::khz_4_2);
  board.leds.enable_interrupts(is31::on_breath_end);
  board.leds.set_led(3, 5, 181);
  board.leds.set_engine(4, 4, is31::engine::first);
  board.leds.start_breathing({840, 0, 420, 0, 3});
  board.sim.apply(stimuli::power_cycle{0});

  EXPECT_EQ(board.leds.restore(), is31::status::ok);
  EXPECT_NEAR(board.milliamps(3, 5), 2.320, 0.001);
  EXPECT_EQ(board.chip().breathing_cells(0), 1);
  EXPECT_EQ(board.chip().active_program(0).loops, 3);
  EXPECT_EQ(board.chip().status().pwm_code, 1);
  EXPECT_EQ(board.chip().status().interrupt_enable, 4);
  EXPECT_EQ(broken_rules(board.sim), "");
}

TEST(DriverLight, AMissingChipLeavesTheRestOfItsGroupLitAndJoinsLater) {
  simulation sim(board_with({{part::is31fl3733, 0x50}, {part::is31fl3733, 0x51}}), {});
  simulated_bus bus(sim);
  is31::is31fl3733 master(bus, 0x50);
  is31::is31fl3733 slave(bus, 0x51);
  is31::matrix_chip* const chips[] = {&master, &slave};
  is31::sync_group group(chips);

  sim.apply(stimuli::go_absent{0, 300ms});
  EXPECT_EQ(group.begin(), is31::status::nack);
  EXPECT_TRUE(sim.chips()[1]->status().scanning);
  sim.run_for(300ms);
  EXPECT_EQ(group.flush(), is31::status::ok);
  EXPECT_EQ(sim.chips()[0]->status().sync, model::sync_role::master);
  EXPECT_EQ(sim.chips()[1]->status().sync, model::sync_role::slave);
  EXPECT_EQ(broken_rules(sim), "");
}

// A row of the manual's table: a flush that changes every LED, after one that did the same.
template <typename Rig>
std::string frame_times(const std::string& name, std::size_t buffer, double fastest_hz = 1e6) {
  std::ostringstream row;
  row.precision(2);
  row << std::fixed << "| " << name << " | " << buffer << " |";
  for (const double hertz : {100e3, 400e3, 1e6}) {
    if (hertz > fastest_hz) {
      row << " - |";
      continue;
    }
    Rig board;
    board.bus.set_buffer_size(buffer);
    board.sim.apply(stimuli::set_clock{hertz});
    board.leds.fill(1);
    board.leds.flush();
    const picoseconds began = board.sim.now();
    board.leds.fill(2);
    board.leds.flush();
    row << " " << 1000 * model::to_seconds(board.sim.now() - began) << " |";
  }
  return row.str();
}

TEST(DriverManual, GivesTheFrameTimesThatTheSimulatorMeasures) {
  std::ostringstream page;
  page << std::ifstream(IS31SIM_SOURCE_DIR "/docs/reference/driver.md").rdbuf();
  for (const std::string& row :
       {frame_times<rig_3733>("3733, 3733B", 32), frame_times<rig_3733>("3733, 3733B", 256),
        frame_times<rig_3737>("3737, 3737B", 32), frame_times<rig_3737>("3737, 3737B", 256),
        frame_times<rig_3738>("3738", 32), frame_times<rig_3738>("3738", 256),
        frame_times<rig_3235a>("3235A", 32, 400e3)}) {
    EXPECT_NE(page.str().find(row), std::string::npos) << row;
  }
}

}  // namespace
}  // namespace is31sim::tests
