// `within` passes over the steps that cannot meet it. It must end as a look at every one would.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <random>
#include <regex>

#include "testbench/formats/scenario/expectation_check.h"
#include "testbench/formats/scenario/step_store.h"
#include "testbench/tests/scenario/playing.h"

namespace is31sim::scenario {
namespace {

class random_board {
 public:
  explicit random_board(unsigned seed) : random_(seed) {
    const bool has_frames = seed % 3 == 1;
    const int second = seed % 2 == 0 ? 0 : 1 + below(2);
    text = has_frames ? "chip 3731@0x74\n" : "chip 3733@0x50\n";
    text += second == 0 ? "" : second == 1 ? "chip 3733@0x53\n" : "chip 3731@0x77\n";
    has_frames ? play_frames(0x74) : breathe(0x50);
    if (second != 0) {
      text += fmt::format("wait {}us\n", below(300'000));
      second == 1 ? breathe(0x53) : play_frames(0x77);
    }
    text += fmt::format("wait {}us\n", below(20'000));
    leds = has_frames ? std::vector<std::string>{"C1_1", "C1_1-3"}
                      : std::vector<std::string>{"SW1.CS1", "SW1.CS1-3"};
    if (below(3) == 0) {
      text += fmt::format("after {}us fault u1 {} short\n", below(600'000), leds[0]);
    }
  }

  int below(int limit) { return static_cast<int>(random_() % limit); }

  std::string text;
  std::vector<std::string> leds;  // the first LED, and a pattern

 private:
  void write(int address, int first, const std::vector<int>& bytes) {
    text += fmt::format("w{}@{} {} {}\n", bytes.size() + 1, address, first, fmt::join(bytes, " "));
  }

  std::vector<int> bytes_below(int limit, int count) {
    std::vector<int> bytes(count);
    std::generate(bytes.begin(), bytes.end(), [&] { return below(limit); });
    return bytes;
  }

  void breathe(int address) {
    const auto select = [&](int number) {
      write(address, 0xfe, {0xc5});
      write(address, 0xfd, {number});
    };
    select(0);
    write(address, 0, std::vector<int>(6, 0xff));
    select(1);
    write(address, 0, bytes_below(256, 48));
    select(2);
    write(address, 0, bytes_below(4, 48));
    select(3);
    write(address, 0, {1, 1 + below(255)});
    for (int engine = 0; engine < 3; ++engine) {
      write(address, 2 + 4 * engine,
            {below(2) << 1, below(3) << 1, below(2) << 6 | below(4) << 4, below(4) == 0 ? 1 : 0});
    }
    write(address, 0, {3});
    write(address, 0x0e, {0});
  }

  void play_frames(int address) {
    for (int frame = 0; frame < 4; ++frame) {
      write(address, 0xfd, {frame});
      write(address, 0, bytes_below(256, 0x24));
      write(address, 0x24, bytes_below(256, 144));
    }
    write(address, 0xfd, {0x0b});
    write(address, 2, {(below(4) == 0 ? 2 << 4 : 0) | (1 + below(3)), 1 + below(8)});
    write(address, 5, {below(2) == 0 ? 0 : 0x09});
    write(address, 8, {below(2) << 4 | below(2), below(2) << 4 | below(4)});
    write(address, 0, {below(4) == 0 ? 0 : 0x08});
    write(address, 0x0a, {1});
  }

  std::mt19937 random_;
};

// Plays the board's steps, and then hands it over.
template <typename Use>
auto after_playing(const script& loaded, Use use) {
  simulation simulated(loaded.board, {});
  player playing(simulated);
  playing.play(loaded);
  return use(simulated);
}

// Each figure's values at the steps of a wait, sorted.
std::map<std::string, std::vector<double>> figures_seen(const random_board& board,
                                                        picoseconds within) {
  std::map<std::string, std::vector<double>> seen;
  const auto note = [&](const std::string& owner, const supply_current& supply) {
    seen[owner + " supply"].push_back(supply.final_ma);
    seen[owner + " mean"].push_back(supply.mean_ma);
    seen[owner + " max"].push_back(supply.max_ma);
    seen[owner + " peak"].push_back(supply.peak_ma);
  };
  after_playing(load_text(board.text), [&](simulation& simulated) {
    const auto look = [&] {
      const model::chip_core& chip = *simulated.chips().front();
      note("board", simulated.supply());
      note("u1", chip.supply());
      seen["u1 junction"].push_back(chip.setup().junction_celsius(chip.max_power_mw()));
      seen["u1 " + board.leds[0]].push_back(chip.led_average_ma(0, chip.now()));
      return false;
    };
    return simulated.run_until(look, simulated.now() + within);
  });
  for (auto& [figure, values] : seen) {
    std::sort(values.begin(), values.end());
  }
  return seen;
}

// Met or missed by a hair, or met somewhere on the way.
std::string limit_for(const std::vector<double>& values, const char* unit, random_board& board) {
  const double hair = board.below(2) == 0 ? 1 + 1e-7 : 1 - 1e-7;
  const double some = values[board.below(static_cast<int>(values.size()))];
  switch (board.below(4)) {
    case 0:
      return fmt::format("> {:.12f}{}", values.back() * hair, unit);
    case 1:
      return fmt::format("< {:.12f}{}", values.front() * hair, unit);
    case 2:
      return fmt::format(">= {:.12f}{}", some * hair, unit);
    default:
      return fmt::format("{:.12f}{} +-0.01%", some, unit);
  }
}

using wait_outcome = std::pair<bool, std::int64_t>;  // whether it was met, and when it was judged

bool moves_between_steps(const std::string& line) {
  return std::regex_search(line, std::regex("mean|peak|finding"));
}

// With no forecast. It looks at every step, and every 10 µs at what moves between them.
wait_outcome walked(const std::string& board, const std::string& line) {
  const script whole = load_text(board + line);
  const expectation& expected = whole.steps->expectations().back();
  return after_playing(load_text(board), [&](simulation& simulated) {
    const last_transaction none;
    const expectation_check check{expected, {}, simulated, none};
    const picoseconds deadline = simulated.now() + expected.within;
    const picoseconds pause = moves_between_steps(line) ? 10us : expected.within;
    bool met = false;
    while (!met && simulated.now() < deadline) {
      met = simulated.run_until([&] { return check.holds(); }, simulated.now() + pause);
    }
    return wait_outcome{met, simulated.now().count()};
  });
}

wait_outcome outcome_in(const run_result& result) {
  return {result.expectations[0].passed, result.expectations[0].time.value_or(-1s).count()};
}

std::vector<std::string> checks_for(random_board& board, picoseconds within) {
  std::vector<std::string> checks{"u1 " + board.leds[1] + " on", "u1 " + board.leds[1] + " off"};
  for (const auto& [figure, values] : figures_seen(board, within)) {
    checks.push_back(figure + " " + limit_for(values, figure == "u1 junction" ? "C" : "mA", board));
  }
  return checks;
}

class Within : public testing::TestWithParam<unsigned> {};

TEST_P(Within, EndsAsALookAtEveryStepWould) {
  random_board board(GetParam());
  for (const std::chrono::milliseconds within : {1300ms, 40ms}) {
    for (const std::string& check : checks_for(board, within)) {
      const std::string line = fmt::format("expect {} within {}ms\n", check, within.count());
      // The long walk would take seconds for those.
      if (moves_between_steps(line) == (within < 1s)) {
        EXPECT_EQ(outcome_in(play(board.text + line)), walked(board.text, line)) << line;
      }
    }
  }
}

TEST_P(Within, EndsSoForAFindingThatBreathingBrings) {
  random_board board(GetParam());
  const std::vector<double> supply = figures_seen(board, 100ms).at("board max");
  const double budget_ma = supply.back() * (board.below(3) == 0 ? 1.0001 : 0.9999);
  const std::string text = fmt::format("budget {:.9f}mA\n{}", budget_ma, board.text);
  const std::string line = "expect finding over-budget within 100ms\n";
  EXPECT_EQ(outcome_in(play(text + line)), walked(text, line));
}

TEST_P(Within, EndsSoAsATimedStep) {
  random_board board(GetParam());
  const picoseconds start =
      after_playing(load_text(board.text), [](simulation& simulated) { return simulated.now(); });
  for (const std::string& check : checks_for(board, 12ms)) {
    const std::string line = fmt::format("expect {} within 12ms", check);
    play_options options;
    options.at = {fmt::format("{}ps {}", start.count(), line)};
    EXPECT_EQ(outcome_in(play(board.text + "wait 5ms\nwait 8ms\n", options)),
              walked(board.text, line))
        << line;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, Within, testing::Range(0U, 12U));

// All 28 outputs light at 1.0015 s.
const std::string late_light =
    "chip 3235A@0x3c\nwait 1s\nw2@0x3c 0 1\nw29@0x3c 5 255=\nw29@0x3c 0x2a 1=\nw2@0x3c 0x25 0\n";

// The mean after T is the supply times (T - 1.0015 s) / T, so it is 49.5 % of it at 1.983 s.
TEST(LongWithin, SeesAMeanPassThroughItsBandOnASteadyChip) {
  const double supply_ma = play(late_light).supply.final_ma;
  for (const char* within : {"5s", "1h"}) {
    const std::string line = fmt::format("expect u1 mean {}mA within {}\n", supply_ma / 2, within);
    const auto [met, time] = outcome_in(play(late_light + line));
    EXPECT_TRUE(met) << line;
    EXPECT_NEAR(model::to_seconds(picoseconds{time}), 1.0015 / 0.505, 1e-3) << line;
  }
}

TEST(LongWithin, EndsWhenTimeAloneBringsAFinding) {
  const run_result result =
      play("chip 3235A@0x3c\nw2@0x3c 0 1\nexpect finding dark-but-running within 10min\n");
  EXPECT_EQ(verdicts(result), "+");
  EXPECT_NEAR(model::to_seconds(result.time), 60, 2e-3);
}

// OUT1 is lit for two transactions, 150 µs, after a minute.
TEST(LongWithin, AsATimedStepSeesAFlashHoweverLongItMayWait) {
  const std::string flash =
      "chip 3235A@0x3c\nw2@0x3c 0 1\nw2@0x3c 5 255\nw2@0x3c 0x2a 1\nwait 1min\n"
      "w2@0x3c 0x25 0\nw2@0x3c 5 0\nw2@0x3c 0x25 0\nwait 2h\n";
  for (const bool on_pins : {false, true}) {
    for (const char* within : {"61s", "1h"}) {
      play_options options;
      options.settings.on_pins = on_pins;
      options.at = {fmt::format("0s expect u1 OUT1 on within {}", within)};
      // Three transactions of 30 clocks, and 27 of the fourth.
      EXPECT_EQ(outcome_in(play(flash, options)),
                wait_outcome(true, picoseconds{1min + 117 * 2500ns}.count()))
          << within << (on_pins ? " on pins" : "");
    }
  }
}

TEST(LongWithin, AsATimedStepSeesEveryStepOfABreath) {
  random_board board(0);
  const picoseconds start =
      after_playing(load_text(board.text), [](simulation& simulated) { return simulated.now(); });
  const std::vector<double> supply = figures_seen(board, 1s).at("u1 supply");
  const std::string line =
      fmt::format("expect u1 supply {:.12f}mA +-0.0001% within 1h", supply[supply.size() / 2]);
  play_options options;
  options.at = {fmt::format("{}ps {}", start.count(), line)};
  EXPECT_EQ(outcome_in(play(board.text + "wait 2h\n", options)), walked(board.text, line));
}

// A look at every step would take days.
TEST(LongWithin, PassesOverMonthsOfBreathing) {
  const std::string board = one_chip + page(0) + "w25@0x50 0 0xff=\n" + page(2) +
                            "w3@0x50 0 1 2\n" + page(3) + "w11@0x50 0 1 255 0 0 0 0 0 0 0x20 0\n" +
                            "w2@0x50 0 3\nw2@0x50 0x0e 0\n";
  for (const char* check :
       {"u1 supply > 1A", "board supply < 1mA", "u1 mean > 1A", "board max > 1A", "u1 peak > 1A",
        "u1 junction > 99C", "u1 SW1.CS1-2 off", "u1 INTB 0", "finding no-ack"}) {
    const run_result result = play(fmt::format("{}expect {} within 2000h\n", board, check));
    EXPECT_EQ(verdicts(result), "-") << check;
    EXPECT_GT(result.time, 2000h) << check;
  }
}

}  // namespace
}  // namespace is31sim::scenario
