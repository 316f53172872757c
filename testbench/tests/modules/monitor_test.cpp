// is31sim::monitor in a user's own kernel.
#include <is31sim/board.h>
#include <is31sim/monitor.h>

#include <deque>

#include "testbench/tests/modules/users_modules.h"
#include "testbench/tests/support/command.h"
#include "testbench/tests/support/tools.h"

namespace is31sim::tests {
namespace {

class Monitor : public OwnKernel {
 protected:
  // Gives the exit status, and keeps the summary.
  int finish(monitor& watching) {
    testing::internal::CaptureStdout();
    const int status = watching.finish();
    summary = testing::internal::GetCapturedStdout();
    return status;
  }

  std::string output(const std::string& option, const std::string& name) const {
    return " " + option + " " + shell_word(box.path(name));
  }

  std::string decoded(const std::string& file) const {
    return box
        .run("sigrok-cli -i " + file +
             " -P i2c:scl=SCL:sda=SDA -A i2c=address-write:data-write:address-read:data-read"
             " | grep -E 'Address|Data' | sed 's/.*: //' | xargs")
        .out;
  }

  sandbox box;
  std::string summary;
  i2c_bus bus{"bus", 400e3};
  chip_model chip{"chip", part::is31fl3733, 0x50};
};

TEST_F(Monitor, GivesTheVerdictAndEveryFileOverTlm) {
  tlm_master cpu{"cpu"};
  register_file target{"target"};
  monitor watching{"monitor", bus,
                   "--strict --expect 'chip SW3.CS5 2.32mA'" + output("--vcd", "run.vcd") +
                       output("--bus-vcd", "bus.vcd") + output("--json", "run.json") +
                       output("--junit", "run.xml") + output("--html", "run.html") +
                       output("--record", "run.i2c") + output("--golden", "run.golden") +
                       " --update-golden"};
  cpu.socket.bind(bus.socket);
  bus.attach(chip);
  bus.attach(0x57, target.socket);
  target.registers[4] = 181;

  run([&] { light(cpu, cpu.read(0x57, 4, 1).at(0)); });
  EXPECT_EQ(finish(watching), 0) << summary;
  EXPECT_THAT(summary, HasSubstr("10 transactions, 32 bytes"));
  EXPECT_THAT(box.files(), ElementsAre("bus.vcd", "run.golden", "run.gtkw", "run.html", "run.i2c",
                                       "run.json", "run.vcd", "run.xml"));
  const command_result again = box.run("is31sim run run.i2c --strict --golden run.golden");
  EXPECT_EQ(again.status, 0) << again;
  SKIP_WITHOUT(sigrok);
  EXPECT_EQ(decoded("bus.vcd"),
            "57 04 57 B5 50 FE C5 50 FD 00 50 04 10 50 FE C5 50 FD 01 50 24 B5 50 FE C5 50 FD 03 "
            "50 00 01 FF\n");
}

TEST_F(Monitor, NamesTheSendersLineThoughItRunsAhead) {
  tlm_master cpu{"cpu"};
  cpu.socket.bind(bus.socket);
  cpu.runs_ahead = true;
  bus.attach(chip);
  monitor watching{"monitor", bus};

  int line = 0;
  run(
      [&] {
        light(cpu, 181);
        line = __LINE__ + 1;
        cpu.write(0x50, {0xfd, 0x01});
        cpu.write(0x28, {0x00, 0x01});
      },
      sc_time(1, SC_US));
  EXPECT_EQ(finish(watching), 1);
  EXPECT_THAT(summary, HasSubstr("error: page-locked"));
  EXPECT_THAT(summary, HasSubstr("monitor_test.cpp:" + std::to_string(line)));
  EXPECT_THAT(summary, HasSubstr("error: no-ack"));
}

TEST_F(Monitor, JudgesTheEdgesOfAMasterOnPins) {
  pin_master cpu{"cpu"};
  cpu.bridge.socket.bind(bus.socket);
  bus.attach(chip);
  monitor watching{"monitor", bus,
                   "--expect 'chip SW3.CS5 2.32mA'" + output("--bus-vcd", "bus.vcd")};

  run([&] {
    light(cpu, 181);
    cpu.step = sc_time(200, SC_NS);
    cpu.write(0x50, {0x01, 0xff});
  });
  EXPECT_EQ(finish(watching), 1);
  EXPECT_THAT(summary, HasSubstr("SCL runs at 1.667 MHz"));
  EXPECT_THAT(summary, HasSubstr("FAILED  1 error"));
  SKIP_WITHOUT(sigrok);
  EXPECT_THAT(decoded("bus.vcd"), testing::EndsWith("50 00 01 FF 50 01 FF\n"));
}

TEST_F(Monitor, CountsAUsersDeviceOnTheWiresAsAnswering) {
  pin_master cpu{"cpu"};
  pin_slave sensor{"sensor", cpu.scl, cpu.sda};
  cpu.bridge.socket.bind(bus.socket);
  bus.attach(chip);
  monitor watching{"monitor", bus, "--strict"};

  run([&] {
    for (int pass = 0; pass < 3; ++pass) {
      EXPECT_TRUE(cpu.write(0x29, {1, 2}));
    }
    light(cpu, 181);
  });
  EXPECT_EQ(finish(watching), 0) << summary;
  EXPECT_THAT(summary, HasSubstr("12 transactions, 37 bytes, load"));
}

TEST(BoardOnPins, CountsAUsersDeviceOnTheWiresAsAnswering) {
  board bench;
  bench.use_pins();
  sc_signal_resolved& scl = bench.signal(i2c_line::scl);
  pin_slave sensor{"sensor", scl, bench.signal(i2c_line::sda)};

  EXPECT_TRUE(bench.write(0x29, {1, 2}));
  EXPECT_EQ(bench.timing().bytes, 3);
  EXPECT_THAT(bench.broken_rules(), IsEmpty());
  EXPECT_FALSE(bench.write(0x2a, {1, 2}));
  EXPECT_THAT(bench.broken_rules(), ElementsAre("no-ack"));
}

TEST_F(Monitor, FollowsPinsAndFaultsAndJudgesHowFinishedFirmwareEnds) {
  tlm_master cpu{"cpu"};
  sc_signal<bool> sdb{"sdb", false};
  sc_clock tick{"tick", 1, SC_US};
  cpu.socket.bind(bus.socket);
  bus.attach(chip);
  chip.sdb(sdb);
  monitor watching{"monitor", bus, "--strict --expect 'chip SDB 0'"};

  run([&] { light(cpu, 181); });
  EXPECT_EQ(finish(watching), 1);
  EXPECT_THAT(summary, HasSubstr("hardware-shutdown"));
  EXPECT_THAT(summary, HasSubstr("warning: never-enabled"));
}

TEST_F(Monitor, MeasuresWhatTheUsersChipsDrew) {
  tlm_master cpu{"cpu"};
  cpu.socket.bind(bus.socket);
  bus.attach(chip);
  // The LED conducts from the last of 28 bytes, at 0.69 ms, to 10 ms: 2.32 mA for 46.6 % of 20 ms,
  // and 2 mA of the chip's own for 96.6 %.
  monitor watching{"monitor", bus, "--expect 'chip SW3.CS5 off' --expect 'board mean 3.01mA +-3%'"};

  run([&] {
    light(cpu, 181);
    sc_core::wait(sc_time(10, SC_MS) - sc_time_stamp());
    chip.set_led_fault(3, 5, led_fault::open);
  });
  EXPECT_EQ(finish(watching), 0) << summary;
}

TEST_F(Monitor, WatchesBusesThatOverlapAndChipsBehindASwitch) {
  tlm_master cpu{"cpu"}, second_cpu{"second_cpu"};
  i2c_bus second_bus{"second_bus", 100e3};
  chip_model left{"left", part::is31fl3733, 0x50}, right{"right", part::is31fl3733, 0x50};
  cpu.socket.bind(bus.socket);
  second_cpu.socket.bind(second_bus.socket);
  cpu.runs_ahead = true;
  second_bus.attach(chip);
  std::vector<i2c_segment> channels = bus.add_switch(0x70);
  channels[0].attach(left);
  channels[5].attach(right);
  monitor watching{"monitor",
                   {&bus, &second_bus},
                   "--expect 'chip SW3.CS5 2.32mA' --expect 'left SW3.CS5 0.82mA' "
                   "--expect 'right SW3.CS5 1.64mA'" +
                       output("--vcd", "run.vcd")};

  sc_spawn([&] { light(second_cpu, 181); });
  run([&] {
    cpu.write(0x70, {0x01});
    light(cpu, 64);
    cpu.write(0x70, {0x20});
    light(cpu, 128);
    cpu.write(0x70, {0x21});
    cpu.write(0x50, {0x01, 0xff});
  });
  EXPECT_EQ(finish(watching), 1);
  EXPECT_THAT(summary, HasSubstr("left (mux.0) and right (mux.5)"));
  EXPECT_THAT(summary, HasSubstr("FAILED  1 error"));
  EXPECT_EQ(box.run("grep '^#' run.vcd | tr -d '#' | sort -nc").status, 0);
}

TEST_F(Monitor, ABadOptionIsReportedAndGivesStatus2) {
  tlm_master cpu{"cpu"};
  cpu.socket.bind(bus.socket);
  bus.attach(chip);
  testing::internal::CaptureStderr();
  monitor watching{"monitor", bus, "--chip 3733@0x50"};
  EXPECT_THAT(testing::internal::GetCapturedStderr(),
              HasSubstr("monitor: your platform has its own chips"));

  run([&] { light(cpu, 181); });
  EXPECT_EQ(finish(watching), 2);
}

TEST_F(Monitor, AModuleMadeBeforeABoardIsAnError) {
  board bench;
  bench.add(part::is31fl3733, 0x50);
  EXPECT_THAT([&] { bench.run_for(std::chrono::milliseconds{1}); },
              testing::ThrowsMessage<std::logic_error>(
                  HasSubstr("'bus' was made before the is31sim::board started")));
}

}  // namespace
}  // namespace is31sim::tests
