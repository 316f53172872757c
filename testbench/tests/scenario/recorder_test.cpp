#include "testbench/formats/scenario/recorder.h"

#include <fmt/format.h>

#include <random>

#include "testbench/tests/scenario/playing.h"
#include "testbench/tests/support/command.h"

namespace is31sim::scenario {
namespace {

using ::testing::EndsWith;

class Recording : public ::testing::Test {
 protected:
  std::string record(const std::string& scenario, const play_options& options = {}) {
    const script loaded = load_text(scenario);
    os::output_file file(folder_.path("out.i2c"));
    recorder recording(file, loaded.board, options.settings);
    result_ = play(loaded, options, &recording);
    file.commit();
    return folder_.read("out.i2c");
  }

  std::string record_capture(const std::string& board,
                             const std::vector<model::seen_transaction>& transactions) {
    os::output_file file(folder_.path("out.i2c"));
    recorder recording(file, load_text(board).board, {}, traffic_source::capture);
    for (const model::seen_transaction& each : transactions) {
      recording.on_begin(0, each.begin);
      recording.on_transaction(each);
    }
    recording.on_end({});
    file.commit();
    return folder_.read("out.i2c");
  }

  tests::sandbox folder_;
  run_result result_;
};

// The means depend on the time of every change, so they differ if anything was moved.
std::string outcome(const run_result& result) {
  std::string text =
      fmt::format("{} ps, {} bytes, {} nacks, {:.9f} mA, {:.9f} mW, passed {}", result.time.count(),
                  result.traffic.bytes, result.traffic.nacks, result.supply.mean_ma,
                  result.chips.at(0).final_power_mw, result.passed);
  for (const finding_result& each : result.findings) {
    text += fmt::format(", {} x{} at {}", each.finding.broken->name, each.finding.count,
                        each.finding.time.count());
  }
  return text;
}

TEST_F(Recording, WritesEveryByteAndWhatCameBack) {
  EXPECT_EQ(record(one_chip + "bus 1MHz\nw3@0x50 0 1+\nrepeat 3\nwait 500us\nend\n"
                              "i2cget -y 1 0x50 0xfe\nw1@0x51 0 r1\nexpect nack\n"
                              "fault u1 SW3.CS5 short\nwait 1s"),
            "# Recorded by is31sim.\n"
            "chip IS31FL3733@0x50 name=u1\n"
            "bus 1MHz\n"
            "w3@0x50 0x00 0x01 0x02\n"
            "wait 1500us\n"
            "w1@0x50 0xfe r1 # read: 0x00\n"
            "w1@0x51 0x00 r1 # nack\n"
            "expect nack\n"
            "fault u1 SW3.CS5 short\n"
            "wait 1s\n");
}

TEST_F(Recording, KeepsAllOfTheBoardThatMatters) {
  const std::string board =
      "chip IS31FL3733@0x50 name=\"a #1\" rext=27k sync=other\n"
      "leds \"a #1\" SW1.CS1-16 SW2.CS3 vf=2.1V\n"
      "leds \"a #1\" SW12.CS2-4 empty\n"
      "chip IS31FL3235A@0x3c name=u2\n"
      "leds u2 OUT20-28 empty\n"
      "device 0x57\nbudget 500mA\nallow no-ack@0x28\nbus pull_up=4.7k low=2us\n";
  EXPECT_THAT(record(board), EndsWith(board));
}

TEST_F(Recording, PutsAFaultInsideABurstAtItsOwnTime) {
  EXPECT_THAT(record(one_chip + "wait 1ms\nw9@0x50 0=", {{"1.1ms pin u1 SDB 0"}}),
              HasSubstr("wait 1ms\nafter 100us pin u1 SDB 0\nw9@0x50 0x00"));
}

TEST_F(Recording, ReproducesRunsWithFaultsAtAnyMoment) {
  const std::vector<std::string> faults = {"pin u1 SDB 0",          "pin u1 SDB 1",
                                           "fault u1 SW1.CS2 open", "fault u1 power-cycle",
                                           "fault bus nack 2",      "fault bus stuck 150us",
                                           "fault u1 absent 90us",  "bus 1MHz",
                                           "w1@0x50 0xfe r2",       "w2@0x28 1 2"};
  const std::string scenario = "bus overhead=7us\n" + lit_chip +
                               "repeat 6\nw17@0x50 0 9p\nw1@0x50 0xf1 r1\nwait 30us\nend\nwait 2ms";
  std::mt19937 random(1);
  for (int round = 0; round < 150; ++round) {
    play_options options;
    options.settings.on_pins = round % 10 == 0;
    for (int i = 0; i < 3; ++i) {
      const auto nanoseconds = random() % 4'500'000;
      options.at.push_back(fmt::format("{}ns {}", nanoseconds, faults[random() % faults.size()]));
    }
    const std::string recorded = record(scenario, options);
    ASSERT_EQ(outcome(play(recorded)), outcome(result_))
        << ::testing::PrintToString(options.at) << "\n"
        << recorded;
  }
}

TEST_F(Recording, ReproducesBusesThatOverlapAndSwitches) {
  const std::string lighting = lit_chip.substr(one_chip.size());
  const std::string scenario =
      "device TCA9548A@0x70 bus=2\nchip 3733@0x50\nchip 3733@0x50 via=mux.1\ndevice 24C02@0x57 "
      "via=mux.1\n"
      "bus number=0 clock=1MHz\n" +
      lighting + "on bus 2\nw1@0x70 2\n" + lighting +
      "repeat 6\non bus 0 start w99@0x50 0 9p\nw17@0x50 0 3p\nw2@0x57 0 1\nw1@0x51 0\nexpect "
      "nack\nend\nwait 2ms";
  const std::vector<std::string> steps = {"pin u2 SDB 0",        "fault u1 power-cycle",
                                          "fault bus nack 2",    "on bus 2 fault bus nack 3",
                                          "on bus 0 bus 370kHz", "on bus 0 w1@0x50 0xfe r2",
                                          "on bus 2 w1@0x70 0"};
  std::mt19937 random(1);
  for (int round = 0; round < 100; ++round) {
    play_options options;
    options.settings.on_pins = round % 10 == 0;
    for (int i = 0; i < 2; ++i) {
      const auto nanoseconds = random() % 7'000'000;
      options.at.push_back(fmt::format("{}ns {}", nanoseconds, steps[random() % steps.size()]));
    }
    const std::string recorded = record(scenario, options);
    ASSERT_THAT(recorded, HasSubstr("on bus 0 start w99@0x50"));
    ASSERT_EQ(outcome(play(recorded)), outcome(result_))
        << ::testing::PrintToString(options.at) << "\n"
        << recorded;
  }
}

model::seen_transaction captured(picoseconds begin, std::vector<model::seen_message> messages) {
  model::seen_transaction transaction;
  transaction.begin = begin;
  transaction.messages = std::move(messages);
  transaction.timing.clock_period = 2250ns;
  transaction.timing.uncertainty = 250ns;
  return transaction;
}

// With no data, its address was refused.
model::seen_message on_the_wire(int address, bool is_read, std::vector<std::uint8_t> data) {
  model::seen_message message;
  message.address = address;
  message.is_read = is_read;
  message.address_acknowledged = !data.empty();
  message.length_asked = data.size();
  message.data = std::move(data);
  return message;
}

TEST_F(Recording, ACaptureNeedsNoChipAndGivesItsClockAndDevices) {
  EXPECT_THAT(
      record_capture(
          "", {captured(1ms, {on_the_wire(0x1a, false, {0x20}), on_the_wire(0x1a, true, {0x3f})}),
               captured(2ms, {on_the_wire(0x1a, true, {})})}),
      EndsWith("wait 1ms\nbus 400kHz\ndevice 0x1a\n"
               "w1@0x1a 0x20 r1 # read: 0x3f\n"
               "wait 897500ns\n"
               "r0@0x1a # nack\n"));
}

TEST_F(Recording, AByteThatTheRealChipRefusedIsRefusedAgain) {
  model::seen_message refused = on_the_wire(0x50, false, {0xfe, 0xc5});
  refused.data_nacked = true;
  refused.chips = model::only_chip(0);
  EXPECT_THAT(record_capture(one_chip, {captured(0ms, {refused})}),
              EndsWith("fault bus nack 3\nw2@0x50 0xfe 0xc5 # nack\n"));
}

}  // namespace
}  // namespace is31sim::scenario
