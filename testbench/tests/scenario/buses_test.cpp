// Boards with several buses, and --set.
#include <fmt/format.h>

#include "testbench/formats/board_file/board_file.h"
#include "testbench/formats/board_file/set_option.h"
#include "testbench/tests/scenario/playing.h"
#include "testbench/tests/support/command.h"

namespace is31sim::scenario {
namespace {

const std::string two_buses = "chip 3733@0x50\nchip 3733@0x50 bus=2\n";
const std::string lighting = lit_chip.substr(one_chip.size());

board_spec board_from(const std::string& toml) {
  return read_board(text::line_reader("board.toml", toml));
}

TEST(Buses, EachHasItsOwnChipsClockAndFigures) {
  const run_result result =
      play(two_buses + "bus number=2 clock=1MHz\nw2@0x50 0xfe 0xc5\non bus 2\n" + lighting +
           "expect u1 * off\nexpect u2 SW3.CS5 2.32mA\n"
           "i2cget -y 0 0x50 0xfe\nexpect read 0xc5\nw1@0x50 0xfe r1\nexpect read 0\n");
  EXPECT_EQ(verdicts(result), "++++");
  ASSERT_EQ(result.buses.size(), 2U);
  EXPECT_EQ(result.buses[0].traffic.busy, (30 + 41) * 2500ns);
  EXPECT_EQ(result.buses[1].spec.number, 2);
  EXPECT_EQ(result.buses[1].traffic.transactions, 10);
  EXPECT_EQ(result.buses[1].traffic.fastest_clock_period, 1us);
  EXPECT_EQ(result.traffic.transactions, 12);
}

TEST(Buses, TransfersOverlapAndOnOneBusTheyQueue) {
  const std::string burst = "start w9@0x50 0 0=\n";  // 93 clocks
  const std::string on_both = two_buses + burst + "on bus 2 " + burst;
  const std::string on_one = two_buses + burst + burst;
  for (const bool on_pins : {false, true}) {
    play_options options;
    options.settings.on_pins = on_pins;

    EXPECT_EQ(play(on_both, options).time, 93 * 2500ns);
    EXPECT_EQ(play(on_one, options).time, 2 * 93 * 2500ns);
    EXPECT_EQ(
        verdicts(play(two_buses + "w2@0x50 0xfe 0xc5\nstart w1@0x50 0xfe r1\nexpect read 0xc5",
                      options)),
        "+");
  }
}

TEST(Buses, AFindingKeepsItsOwnLineWhileAnotherBusIsBusy) {
  const run_result result =
      play(two_buses + "start w25@0x50 0 0=\non bus 2 start w2@0x50 0xfd 1\nwait 1ms\n");
  ASSERT_THAT(faults_in(result), ElementsAre("page-locked"));
  EXPECT_EQ(result.findings[0].finding.chip, 1);
  EXPECT_EQ(result.findings[0].where.at(0).line, 4);
}

TEST(Buses, AFaultHitsOnlyItsBus) {
  EXPECT_EQ(verdicts(play(two_buses + "on bus 2 fault bus nack 1\nr1@0x50\nexpect read 0\n"
                                      "on bus 2\nr1@0x50\nexpect nack\nfault bus stuck 1ms\n"
                                      "on bus 0 r1@0x50\nexpect read 0\nr1@0x50\nexpect nack\n")),
            "++++");
}

TEST(Buses, TheWrongBusIsNamed) {
  const run_result result = play("chip 3733@0x50\nchip 3733@0x53 bus=1\nw2@0x53 0xfe 0xc5\n");
  EXPECT_THAT(
      result.findings.at(0).finding.what,
      HasSubstr("0x53 on bus 0, so the transaction is lost. u2 has that address on bus 1."));
  EXPECT_THAT(refusal(two_buses + "on bus 1"),
              HasSubstr(":3: there is no bus 1: the board has buses 0 and 2"));
  EXPECT_THAT(refusal(two_buses + "i2cset -y 1 0x50 0 0"), HasSubstr(":3: there is no bus 1"));
  EXPECT_THAT(refusal(two_buses + "on bus 2 wait 1ms"), HasSubstr("unknown step 'wait'"));
}

TEST(Buses, ALoneBusServesEveryNumber) {
  const run_result result = play(
      "chip 3733@0x50 bus=3\ni2cset -y 1 0x50 0xfe 0xc5\n"
      "on bus 0 w0@0x50\non bus 1 w1@0x50 0xfe r1\nexpect read 0xc5\n");
  EXPECT_EQ(verdicts(result), "+");
  EXPECT_THAT(result.remarks, ElementsAre(HasSubstr("used I2C buses 0 and 1")));
}

TEST(Buses, ABoardHoldsSixtyFourChips) {
  std::string board, traffic;
  for (int chip = 0; chip < 64; ++chip) {
    board += fmt::format("chip 3733@{} bus={}\n", 0x50 + chip % 16, chip / 16);
    traffic += fmt::format("on bus {} w2@{} {}\n", chip / 16, 0x50 + chip % 16,
                           chip == 63 ? "0xfd 1" : "0xfe 0xc5");
  }
  const run_result result = play(board + traffic);
  ASSERT_THAT(faults_in(result), ElementsAre("page-locked"));
  EXPECT_EQ(result.findings[0].finding.chip, 63);
  EXPECT_THAT(refusal(board + "chip 3235a@0x3c"), HasSubstr("at most 64 chips"));
}

TEST(Buses, ABoardFileListsThemWithTheirDevices) {
  const board_spec board = board_from(R"(
    [[bus]]
    number = 2
    clock = "1MHz"
    [[bus]]
    number = 1
    devices = [0x20]
    [[chip]]
    part = "3733"
    address = 0x50
    [[chip]]
    part = "3733"
    address = 0x50
    via = "mux.3"
    [[device]]
    part = "TCA9548A"
    address = 0x70
    bus = 1)");
  EXPECT_EQ(board.describe(board.chips[0].place), "bus 2");
  EXPECT_EQ(board.describe(board.chips[1].place), "bus 1, mux.3");
  EXPECT_EQ(board.describe(board.devices[1].place), "bus 1");
  EXPECT_EQ(board.buses()[0].clock_hz, std::nullopt);
  EXPECT_EQ(board.buses()[1].clock_hz, 1e6);
  EXPECT_EQ(board.default_bus(), 2);

  const auto cause = [](const std::string& toml) {
    return tests::refusal_of([&] { board_from(toml); });
  };
  EXPECT_THAT(cause("[[bus]]\nnumber = 1\n[[bus]]\nnumber = 1"),
              HasSubstr(":3: two buses have the number 1"));
  EXPECT_THAT(cause("[[bus]]\nclock = \"1MHz\""), HasSubstr(":1: this bus has no number"));
  EXPECT_THAT(cause("[[chip]]\npart = \"3733\"\naddress = 0x50\nvia = \"mux.1\""),
              HasSubstr(":4: there is no switch"));
}

TEST(Set, ChangesAKeyAndChecksTheBoardAgain) {
  board_spec board =
      load_text("device TCA9548A@0x70\nchip 3733@0x50 via=mux.1\nchip 3733@0x50 bus=2\n").board;
  for (const char* setting : {"u1.rext=27k", "*.vcc=3.3V", "bus.pull_up=2.2k", "bus2.clock=1MHz",
                              "mux.bus=1", "budget=1A"}) {
    set_board_key(board, setting);
  }
  EXPECT_EQ(board.chips[0].config.rext_ohms, 27e3);
  EXPECT_EQ(board.chips[1].config.rext_ohms, std::nullopt);
  EXPECT_EQ(board.chips[1].config.vcc_volts, 3.3);
  EXPECT_EQ(board.chips[0].place.bus, 1);
  EXPECT_EQ(board.buses()[0].clock_hz, std::nullopt);
  EXPECT_EQ(board.buses()[1].clock_hz, 1e6);
  EXPECT_EQ(board.buses()[1].pull_up_ohms, 2200);
  EXPECT_EQ(board.budget_ma, 1000);

  for (const auto& each : std::vector<std::pair<std::string, std::string>>{
           {"u3.rext=27k", "use *, bus, bus1, bus2, u1, u2 or mux"},
           {"u1.rest=27k", "did you mean 'rext'?"},
           {"u1.rext=27R", "rext is 27"},
           {"u2.via=mux.1", "mux is on bus 1"},
           {"rext=27k", "say whose key"},
           {"u1.rext", "has no value"}}) {
    board_spec changed = board;
    EXPECT_THAT(tests::refusal_of([&] { set_board_key(changed, each.first); }),
                HasSubstr(each.second));
  }
}

TEST(Set, EveryChipsRextPassesOverAPartWithNone) {
  board_spec board = load_text(one_chip + "chip SNLED27351@0x74\n").board;
  set_board_key(board, "*.rext=27k");
  EXPECT_EQ(board.chips[0].config.rext_ohms, 27e3);
  EXPECT_EQ(board.chips[1].config.rext_ohms, std::nullopt);
  EXPECT_THAT(tests::refusal_of([&] { set_board_key(board, "u2.rext=27k"); }),
              HasSubstr("has no REXT"));
}

TEST(Set, AndBudgetReachTheRun) {
  const tests::sandbox box;
  box.write("lit.i2c", lit_chip + "wait 200ms\n");
  EXPECT_EQ(box.run("is31sim run lit.i2c --set u1.rext=40k --expect 'u1 SW3.CS5 1.16mA'").status,
            0);
  EXPECT_EQ(box.run("is31sim run lit.i2c --strict --budget 5mA").status, 0);
  EXPECT_THAT(box.run("is31sim run lit.i2c --strict --budget 4mA").out, HasSubstr("over-budget"));
  EXPECT_THAT(box.run("is31sim run lit.i2c --set bus.pull_up=10k --set bus.capacitance=100pF").out,
              HasSubstr("tR"));
  EXPECT_EQ(box.run("is31sim run lit.i2c --device 24C02@0x57 --at '1ms w1@0x57 0' --strict").status,
            0);
}

}  // namespace
}  // namespace is31sim::scenario
