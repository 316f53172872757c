#include <algorithm>

#include "testbench/formats/board_file/board_file.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/tests/scenario/playing.h"
#include "testbench/tests/support/command.h"

namespace is31sim::scenario {
namespace {

const std::string chip_table = "[[chip]]\npart = \"3733\"\naddress = 0x50\n";

board_spec board_of(const std::string& toml) { return read_board({"b.toml", toml}); }

std::string board_refusal(const std::string& toml) {
  return tests::refusal_of([&] { board_of(toml); });
}

std::vector<int> device_addresses(const board_spec& board) {
  std::vector<int> addresses;
  addresses.reserve(board.devices.size());
  for (const device_spec& device : board.devices) {
    addresses.push_back(device.address);
  }
  return addresses;
}

TEST(ChipOption, TakesEveryKey) {
  const chip_spec chip = parse_chip(
      "is31fl3733b@5Fh,name=Côté gauche,REXT = 27 kΩ,vcc=3,3V vf=2V1,ambient=-5,theta_ja=39 °C/W,"
      "reset_page=clear,reset_time=5000 µs,readback=on,sync=\"\"");
  EXPECT_EQ(chip.id, part::is31fl3733b);
  EXPECT_EQ(chip.address, 0x5f);
  EXPECT_EQ(chip.name, "Côté gauche");
  EXPECT_EQ(chip.config.rext_ohms, 27e3);
  EXPECT_EQ(chip.config.vcc_volts, 3.3);
  EXPECT_EQ(chip.config.vf_volts, 2.1);
  EXPECT_EQ(chip.config.ambient_celsius, -5);
  EXPECT_EQ(chip.config.theta_ja, 39);
  EXPECT_TRUE(chip.config.reset_clears_page);
  EXPECT_EQ(chip.config.reset_time, 5ms);
  EXPECT_TRUE(chip.config.readback);
  EXPECT_EQ(chip.sync, "");
  EXPECT_EQ(
      format_chip(chip),
      "IS31FL3733B@0x5f name=\"Côté gauche\" rext=27k vcc=3.3V vf=2.1V ambient=-5 theta_ja=39 "
      "reset_page=clear reset_time=5ms readback=on sync=\"\"");
}

TEST(ChipOption, LeavesDefaultsUnset) {
  EXPECT_EQ(format_chip(parse_chip("3235a@60")), "IS31FL3235A@0x3c");
}

TEST(BusOption, SetsEachFigureInItsPlace) {
  const std::string keys =
      "pull_up=4.7k capacitance=50pF overhead=20us low=1ns high=2ns data_setup=3ns data_hold=4ns "
      "start_hold=5ns start_setup=6ns stop_setup=7ns bus_free=8ns rise=9ns fall=10ns";
  bus_spec bus;
  set_bus_keys(bus, keys);
  const model::timing_overrides& timing = bus.timing;
  EXPECT_THAT((std::vector{timing.low, timing.high, timing.data_setup, timing.data_hold,
                           timing.start_hold, timing.start_setup, timing.stop_setup,
                           timing.bus_free, bus.rise_time, bus.fall_time}),
              ElementsAre(1ns, 2ns, 3ns, 4ns, 5ns, 6ns, 7ns, 8ns, 9ns, 10ns));
  EXPECT_EQ(format_bus_keys(bus), keys);
}

TEST(BoardFile, ReadsEveryPart) {
  const board_spec board = board_of(R"(
    version = 1
    budget = "0.5 A"
    allow = ["no-ack@0x28", "sync-order@Left.1"]
    [Bus]
    clock = 1_000_000
    low = "600ns"
    devices = [0x57, "68h"]
    gpio = { SCL = 5, sda = "PB7" }
    [colours]
    red = { vf = 2.0, rgb = "#ff2010" }
    [[chip]]
    name = "left.1"
    part = "IS31FL3733B"
    address = 0x50
    gpio = { SDB = 4, INTB = 2 }
    leds = { empty = ["SW4-12.CS9-16"], Red = ["SW1.*", "SW4.*"], green = "SW2.CS1" }
    [[chip]]
    PART = "3235a"
    address = 0x3c
    readback = true
    [[pixel]]
    label = "Esc"
    at = [1, 0.5]
    size = [2, 1]
    leds = ["left.1.SW2.CS1", "u2.OUT3-4"]
    [[pixel]]
  )");
  EXPECT_EQ(board.budget_ma, 500);
  EXPECT_THAT(board.allow, ElementsAre("no-ack@0x28", "sync-order@0x50"));
  EXPECT_EQ(board.bus.clock_hz, 1e6);
  EXPECT_EQ(board.bus.timing.low, 600ns);
  EXPECT_THAT(device_addresses(board), ElementsAre(0x57, 0x68));
  EXPECT_EQ(board.bus.scl_gpio + board.bus.sda_gpio, "5PB7");
  EXPECT_EQ(board.colours.at(0).vf_volts, 2.0);
  EXPECT_EQ(board.colours.at(0).rgb, 0xff2010U);
  EXPECT_EQ(board.colours.at(1).name, "green");
  EXPECT_TRUE(board.chips.at(1).config.readback);

  const chip_spec& left = board.chips[0];
  EXPECT_EQ(left.sdb_gpio + "," + left.iicrst_gpio + "," + left.intb_gpio, "4,,2");
  const std::vector<int>& leds = left.led_colours;
  EXPECT_EQ(std::count(leds.begin(), leds.end(), 0), 16 + 8);
  EXPECT_EQ(std::count(leds.begin(), leds.end(), empty_position), 9 * 8);
  EXPECT_THAT((std::vector{leds[16], leds[17]}), ElementsAre(1, default_colour));

  using ::testing::FieldsAre;
  EXPECT_THAT(
      board.pixels,
      ElementsAre(FieldsAre("Esc", 1, 0.5, 2, 1,
                            ElementsAre(FieldsAre(0, 16), FieldsAre(1, 2), FieldsAre(1, 3))),
                  FieldsAre("", 3, 0.5, 1, 1, IsEmpty())));
}

TEST(BoardFile, MistakesAreRefusedAtTheirLine) {
  const std::vector<std::pair<std::string, std::string>> endings = {
      {"rest = \"20k\"", "b.toml:4: unknown key 'rest': did you mean 'rext'?"},
      {"rext = 20k", "b.toml:4: this is not TOML"},
      {"rext = “20k”", "use straight quotes"},
      {"rext = 20", "b.toml:4: '20' needs a unit"},
      {"rext = [20]", "b.toml:4: 'rext' has a list"},
      {"vcc = \"12V\"", "b.toml:4: vcc is 12"},
      {"Address = 0x51", "given twice"},
      {"budget = \"1A\"", "b.toml:4: 'budget' belongs to the whole board"},
      {"gpio = 4", "b.toml:4: 'gpio' needs a table"},
      {"gpio = { SBD = 4 }", "did you mean 'SDB'?"},
      {"leds = { rde = \"SW1.*\" }", "did you mean 'red'?"},
      {"leds = { red = [\n\"SW1.*\",\n\"SW2-1.*\"] }", "b.toml:6: the IS31FL3733 has no LED"},
      {"leds = { red = \"SW1.*\", blue = \"*.CS2\" }", "SW1.CS2 is both"},
      {chip_table, "b.toml:6: two devices at 0x50"},
      {"[[chip]]\npart = \"3733\"", "b.toml:4: this chip has no address"},
      {"[[chip]]\npart = \"3733\"\naddress = 0xa2", "b.toml:6: '0xa2' is an 8-bit address"},
      {"[bus]\ndevices = [0x50]", "b.toml:5: two devices"},
      {"[bus]\ngpio = { SCL = 1 }", "b.toml:5: SCL and SDA need a pin each"},
      {"[colors]", "b.toml:4: unknown key 'colors': did you mean 'colours'?"},
      {"[colours]\nred = { rgb = \"red\" }", "b.toml:5: 'red' is not a colour"},
      {"[[pixel]]\nat = [1]", "b.toml:5: 'at' needs two numbers"},
      {"[[pixel]]\nat = [nan, 1]", "b.toml:5: 'nan' is not a distance"},
      {"[[pixel]]\nleds = [\"left.SW1.CS1\"]", "b.toml:5: there is no chip 'left'"},
  };
  for (const auto& [ending, message] : endings) {
    EXPECT_THAT(board_refusal(chip_table + ending), HasSubstr(message));
  }
  EXPECT_THAT(board_refusal("allow = [\"noack\"]"), HasSubstr("b.toml:1: there is no rule"));
}

TEST(BoardFile, NoBreakSpacesAreBlanksOutsideStrings) {
  EXPECT_EQ(board_of(chip_table + "\u00a0name\u00a0=\u00a0\"a\u00a0b\"").chips.at(0).name,
            "a\u00a0b");
}

TEST(BoardFile, ANewerVersionIsRefusedBeforeItsUnknownKeys) {
  EXPECT_THAT(board_refusal("antennae = 2\nversion = 2"),
              HasSubstr(":2: this board file is version 2"));
}

TEST(BoardFile, SizeAndDepthAreLimited) {
  std::string dotted = "a";
  for (int i = 0; i < 100'000; ++i) {
    dotted += ".\",\"";
  }
  EXPECT_THAT(board_refusal("\n[" + dotted + "]"), HasSubstr(":2: this is nested deeper"));
  EXPECT_THAT(board_refusal("a = " + std::string(100'000, '[')), HasSubstr("nested deeper"));
  EXPECT_THAT(board_refusal(std::string(1 << 20, '#')), HasSubstr("limit of 1 MiB"));
  const std::string marks = std::string(50, '.') + std::string(50, '[');
  EXPECT_EQ(board_of("[[pixel]] # " + marks + "\nlabel = '''" + marks + "'''").pixels.at(0).label,
            marks);
}

TEST(ScenarioBoard, AFileIsFoundBesideTheScenario) {
  const tests::sandbox folder;
  folder.write("in/my board.toml", chip_table + "name = \"left\"");
  folder.write("in/a.i2c", "board my board.toml # the board\npin left SDB 0");
  folder.write("in/b.i2c", "\nboard absent.toml");
  const script loaded = load(folder.path("in/a.i2c"));
  EXPECT_EQ(loaded.board.chips.at(0).name, "left");
  EXPECT_THAT(loaded.files_read,
              ElementsAre(folder.path("in/a.i2c"), folder.path("in/my board.toml")));
  EXPECT_THAT(tests::refusal_of([&] { load(folder.path("in/b.i2c")); }),
              AllOf(HasSubstr("b.i2c:2: "), HasSubstr("absent.toml: cannot be read")));
}

TEST(ScenarioBoard, OptionsReplaceItsChipsAndKeepItsOtherDevices) {
  load_options options{board_spec{}};
  options.board->add_chip(parse_chip("3737@0x55,name=mine"));
  const board_spec board =
      load_text("board absent.toml\n" + one_chip + "device 0x55\ndevice 0x57\npin mine SDB 0",
                options)
          .board;
  ASSERT_EQ(board.chips.size(), 1U);
  EXPECT_EQ(board.chips[0].id, part::is31fl3737);
  EXPECT_THAT(device_addresses(board), ElementsAre(0x57));
}

TEST(ScenarioBoard, TheBusOptionHoldsUntilTheScenarioSetsAClock) {
  play_options options;
  options.loading.clock_hz = 100e3;
  EXPECT_EQ(play(one_chip + "w0@0x50\nbus 1MHz\nw0@0x50", options).time, 120us + 12us);
}

TEST(ScenarioBoard, NamesMayHoldBlanksAndMarks) {
  const run_result result = play(
      "chip 3733@0x50 name=Côté\nchip 3733@0x51 name=Côté gauche\nchip 3733@0x52 name=\"#1 "
      "\"\"a\"\"\"\n"
      "pin côté gauche SDB 0\npin '#1 \"a\"' IICRST 1 # Bob's\n"
      "expect Côté SDB 1\nexpect \"Côté gauche\" SDB 0\nexpect '#1 \"a\"' IICRST 1");
  EXPECT_EQ(verdicts(result), "+++");
}

}  // namespace
}  // namespace is31sim::scenario
