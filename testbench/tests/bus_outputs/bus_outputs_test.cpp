// Waveforms, reports and goldens of boards with switches and several buses.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "testbench/tests/support/command.h"
#include "testbench/tests/support/tools.h"

namespace is31sim::tests {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

const std::string ready_for_pwm =
    "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 3\nw3@0x50 0 1 0xff\n"
    "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 0\nw25@0x50 0 0xff=\n"
    "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 1\n";

const std::string two_bus_board =
    "device TCA9548A@0x70 name=mux bus=2\ndevice 24C02@0x57 bus=0\n"
    "chip 3733@0x50 bus=0\nchip 3733@0x50 via=mux.3\n";

// The burst on bus 0 takes 4.4 ms. Bus 2 is done in the first 0.1 ms of it.
const std::string overlapping = two_bus_board + ready_for_pwm + "on bus 2\nw1@0x70 8\n" +
                                ready_for_pwm +
                                "wait 5ms\non bus 0 start w193@0x50 0 200=\nwait 30us\n"
                                "on bus 2\nw2@0x50 0 50\nwait 10ms\n";

// Eight switches with a chip at 0x50 on each channel. Chip n has a PWM value of n.
std::string sixty_four_chips() {
  std::string board;
  std::string traffic;
  for (int mux = 0; mux < 8; ++mux) {
    const std::string name = "m" + std::to_string(mux);
    const std::string address = "0x7" + std::to_string(mux);
    board.append("device TCA9548A@").append(address).append(" name=").append(name).append("\n");
    for (int channel = 0; channel < 8; ++channel) {
      board += "chip 3733@0x50 via=" + name + "." + std::to_string(channel) + "\n";
      traffic += "w1@" + address + " " + std::to_string(1 << channel) + "\n";
      traffic += ready_for_pwm + "w2@0x50 0 " + std::to_string(8 * mux + channel + 1) + "\n";
    }
    traffic += "w1@" + address + " 0\n";
  }
  return board + traffic;
}

class BusOutputs : public testing::Test {
 protected:
  command_result run(const std::string& scenario, const std::string& options = "") {
    box.write("run.i2c", scenario);
    command_result result = box.run("is31sim run run.i2c " + options);
    EXPECT_LE(result.status, 1) << result;
    return result;
  }

  sandbox box;
};

TEST_F(BusOutputs, SigrokDecodesEachBusOfTheWaveform) {
  SKIP_WITHOUT(sigrok);
  run(two_bus_board + "on bus 0 start w3@0x57 1 2 3\non bus 2\nw1@0x70 8\nwait 1ms\n",
      "--bus-vcd bus.vcd");
  const auto decoded = [&](const std::string& bus) {
    return box
        .run("sigrok-cli -I vcd:downsample=125 -i bus.vcd -P i2c:scl=SCL" + bus + ":sda=SDA" + bus +
             " -A i2c=address-write:data-write | sed -n 's/.*write: //p' | tr '\n' ' '")
        .out;
  };
  EXPECT_EQ(decoded("0"), "57 01 02 03 ");
  EXPECT_EQ(decoded("2"), "70 08 ");
}

TEST_F(BusOutputs, EachBusHasAScopeAndAGroupThatNoChipTakes) {
  run("chip 3733@0x50 bus=0 name=bus2\nchip 3733@0x50 bus=2\nw0@0x50\n", "--vcd run.vcd");
  EXPECT_THAT(box.read("run.vcd"),
              AllOf(HasSubstr("module bus0 "), HasSubstr("module bus2 "),
                    HasSubstr("module bus2_2 "), Not(HasSubstr("module bus "))));
  EXPECT_THAT(box.read("run.gtkw"), AllOf(HasSubstr("@800200\n-bus0\n"),
                                          HasSubstr("@800200\n-bus2\n"), HasSubstr("bus2.SDA")));
}

TEST_F(BusOutputs, TheSummaryPlacesEverything) {
  EXPECT_THAT(run(overlapping + "w2@0x51 0 0\n").out,
              AllOf(ContainsRegex("Bus 0 +400 kHz[^\n]*, 9 transactions"),
                    ContainsRegex("Bus 2 +400 kHz[^\n]*, 11 transactions"),
                    HasSubstr("eeprom (24C02 at 0x57)"), HasSubstr("mux (TCA9548A at 0x70)"),
                    HasSubstr("bus 2, mux.3"), HasSubstr("0x51 on bus 2")));
}

TEST_F(BusOutputs, TheJsonHasEachBusAndTheirTotal) {
  const json report = json::parse(run(overlapping + "w2@0x51 0 0\n", "--json -").out);
  EXPECT_EQ(report["buses"][0]["transactions"], 9);
  EXPECT_EQ(report["buses"][1]["number"], 2);
  EXPECT_EQ(report["buses"][1]["nacks"], 1);
  EXPECT_EQ(report["bus"]["transactions"], 20);
  EXPECT_EQ(report["bus"]["load"], report["buses"][0]["load"]);
  EXPECT_EQ(report["chips"][0]["via"], nullptr);
  EXPECT_EQ(report["chips"][1]["via"], "mux.3");
  EXPECT_EQ(report["chips"][1]["bus"], 2);
  const json& findings = report["findings"];
  const auto no_ack = std::find_if(findings.begin(), findings.end(),
                                   [](const json& one) { return one["rule"] == "no-ack"; });
  ASSERT_NE(no_ack, findings.end());
  EXPECT_EQ((*no_ack)["bus"], 2);
}

TEST_F(BusOutputs, AGoldenWaitsForEveryBus) {
  run(overlapping, "--golden run.golden --update-golden");
  EXPECT_EQ(box.run("grep -c '^at ' run.golden").out, "1\n");
  EXPECT_THAT(box.read("run.golden"),
              AllOf(HasSubstr("u1 SW12.CS1-16 "), HasSubstr("u2 SW1.CS1 ")));
  EXPECT_EQ(run(overlapping, "--golden run.golden").status, 0);
}

TEST_F(BusOutputs, SixtyFourChipsAtOneAddressStayDistinct) {
  run(sixty_four_chips(), "--golden run.golden --update-golden --vcd run.vcd");
  EXPECT_EQ(box.run("grep ' SW1.CS1 ' run.golden | cut -d' ' -f3 | sort -u | wc -l").out, "64\n");
  EXPECT_EQ(box.run("grep -c 'scope module u' run.vcd").out, "64\n");
  EXPECT_EQ(run(sixty_four_chips(), "--golden run.golden").status, 0);
  EXPECT_THAT(run(sixty_four_chips() + "w1@0x77 0x80\nw2@0x50 0 1\n", "--golden run.golden").out,
              HasSubstr("u64 SW1.CS1"));
}

TEST_F(BusOutputs, ThePageListsOverlappingTransactionsAsTheyBegin) {
  if (box.run("command -v chromium").status != 0) {
    GTEST_SKIP() << "chromium is not installed";
  }
  run(overlapping, "--html run.html");
  box.run("chromium --headless --no-sandbox --user-data-dir=profile --dump-dom run.html >dom");
  EXPECT_THAT(box.read("dom"), HasSubstr("selects channel 3"));
  EXPECT_EQ(box.run("grep -o '<summary[^>]*><span class=\"when\">[^<]*</span><span>bus [^<]*' dom |"
                    "sed 's/.*>//' | uniq")
                .out,
            "bus 0: u1\nbus 2: mux\nbus 2: u2\nbus 0: u1\nbus 2: u2\n");
}

}  // namespace
}  // namespace is31sim::tests
