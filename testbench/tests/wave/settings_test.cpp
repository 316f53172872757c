// Options, users' names, and the layout.
#include <gmock/gmock.h>
#include <sys/stat.h>

#include "testbench/formats/wave/signals.h"
#include "testbench/support/text/errors.h"
#include "testbench/tests/support/tools.h"
#include "testbench/tests/wave/traced_board.h"

namespace is31sim::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

TEST(Groups, AreNamedInAnyOrderAndCase) {
  const wave::signal_groups groups = wave::parse_groups("Current, bus");
  EXPECT_TRUE(groups.bus && groups.current);
  EXPECT_FALSE(groups.scan || groups.state);
}

TEST(Groups, AnUnknownOrEmptyOneIsRefused) {
  EXPECT_THAT([] { wave::parse_groups("bus,curent"); },
              ThrowsMessage<text::input_error>(HasSubstr("did you mean 'current'")));
  EXPECT_THAT([] { wave::parse_groups(""); },
              ThrowsMessage<text::input_error>(HasSubstr("bus, scan, state or current")));
}

TEST(Probes, NameAChipAndOneOfItsLeds) {
  simulation sim{board_of({part::is31fl3737, part::is31fl3235a}), {}};
  EXPECT_EQ(wave::parse_probe("u1.SW3.CS5", sim.chips()).led, 2 * 12 + 4);
  EXPECT_EQ(wave::parse_probe("U2.out4", sim.chips()).chip, 1);
  for (const char* name : {"u1.SW3.CS13", "u3.OUT1", "u2.SW1.CS1", ""}) {
    EXPECT_THAT([&] { wave::parse_probe(name, sim.chips()); },
                ThrowsMessage<text::input_error>(
                    HasSubstr("u1.SW1.CS1 to u1.SW12.CS12 and u2.OUT1 to u2.OUT28")));
  }
}

TEST(Names, StayOneWordAndDistinct) {
  std::vector<std::unique_ptr<model::chip_core>> cores;
  model::chip_list chips;
  for (const char* name : {"left $end\n#1", "a.b", "a b", "bus", "board", "top-row"}) {
    model::chip_setup setup;
    setup.address = 0x50;
    setup.name = name;
    chips.push_back(cores.emplace_back(model::make_core(setup)).get());
  }
  EXPECT_THAT(wave::chip_scopes(chips),
              ElementsAre("left__end__1", "a_b", "a_b_2", "bus_2", "board_2", "top-row"));
}

TEST(Layout, GoesBesideAFileAndNeverBesideAStream) {
  const sandbox folder;
  ASSERT_EQ(mkfifo(folder.path("pipe.vcd").c_str(), 0600), 0);

  EXPECT_EQ(wave::layout_path("out/run.1.vcd"), "out/run.1.gtkw");
  EXPECT_EQ(wave::layout_path("out.d/run"), "out.d/run.gtkw");
  EXPECT_EQ(wave::layout_path("run.gtkw"), "run.gtkw.gtkw");
  for (const std::string& stream : {std::string{"-"}, std::string{"/dev/null"},
                                    std::string{"/dev/stdout"}, folder.path("pipe.vcd")}) {
    EXPECT_EQ(wave::layout_path(stream), "") << stream;
  }
}

TEST(Layout, IsTheUsersOnceSavedAgainOrEdited) {
  traced_board board{board_of({part::is31fl3733})};
  board.finish();
  const std::string ours = board.waves.layout({});
  const auto is_users = [&](const std::string& contents) {
    board.folder.write("run.gtkw", contents);
    return wave::is_users_layout(board.folder.path("run.gtkw"));
  };

  EXPECT_FALSE(wave::is_users_layout(board.folder.path("run.gtkw")));
  EXPECT_FALSE(is_users(ours));
  EXPECT_FALSE(is_users(board.folder.run("sed 's/$/\\r/' run.gtkw").out));
  EXPECT_TRUE(is_users(ours + "u1.SW1\n"));
  EXPECT_TRUE(is_users("[*]\n[*] GTKWave Analyzer\n"));
  EXPECT_TRUE(is_users("no newline"));
}

TEST(Layout, MarksTheFindingsInTheWindow) {
  traced_board board{board_of({part::is31fl3733}), {{1ms, 3ms}, {}, {}}};
  board.sim.run_for(5ms);
  board.finish();
  const std::string layout = board.waves.layout({{"no-ack", 10us}, {"never-enabled", 2ms}});

  EXPECT_THAT(layout, HasSubstr(" 2000000 -1 "));
  EXPECT_THAT(layout, HasSubstr("[markername] Anever-enabled\n"));
  EXPECT_THAT(layout, Not(HasSubstr("no-ack")));
}

TEST(Layout, GtkwaveFindsTheWaveformAndEverySignal) {
  SKIP_WITHOUT(gtkwave_and_xvfb);
  traced_board board{board_of({part::is32fl3738, part::is31fl3235a}), {{}, {}, {{1, 0}}}};
  board.light(0, dimmed(192));
  board.sim.run_for(5ms);
  const vcd_contents vcd{board.finish()};
  board.folder.write("run.gtkw", board.waves.layout({{"no-ack", 2ms}}));
  board.folder.write("save.tcl",
                     "gtkwave::/File/Write_Save_File_As $env(SAVED)\n"
                     "gtkwave::/File/Quit\n");

  // From another folder, and with only the layout named.
  board.folder.run(
      "here=$PWD; cd /; SAVED=$here/saved.gtkw timeout 60 xvfb-run -a gtkwave "
      "-S $here/save.tcl $here/run.gtkw");
  const std::string saved = board.folder.read("saved.gtkw");
  for (const auto& [name, signal] : vcd.signals) {
    EXPECT_THAT(saved, testing::AnyOf(HasSubstr(name + "\n"), HasSubstr(name + "[")));
  }
  EXPECT_THAT(saved, HasSubstr("no-ack"));
  EXPECT_TRUE(wave::is_users_layout(board.folder.path("saved.gtkw")));
}

}  // namespace
}  // namespace is31sim::tests
