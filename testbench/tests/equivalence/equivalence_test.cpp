// The closed-form models against the per-tick reference, on random traffic.
// For a longer search: RC_PARAMS='seed=7 max_success=500' reference_tests
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>

#include "models/chips/common/parts.h"
#include "testbench/tests/equivalence/lockstep.h"

namespace is31sim::tests {
namespace {

// RapidCheck takes its settings only from the environment.
const int default_settings = setenv("RC_PARAMS", "seed=1 max_success=10", 0);

reference::chip_description random_chip(part id, timing_corner corner) {
  reference::chip_description chip;
  chip.id = id;
  chip.corner = corner;
  chip.current = static_cast<current_corner>(*rc::gen::resize(100, rc::gen::inRange(0, 3)));
  chip.config.reset_clears_page = *rc::gen::arbitrary<bool>();
  chip.config.reset_time = std::chrono::microseconds{*rc::gen::element(0, 0, 50, 1500)};
  chip.config.frames_start_random = false;
  if (*rc::gen::arbitrary<bool>()) {
    chip.config.wake_time = std::chrono::microseconds{128};
    chip.config.rext_ohms = 27'000;
  }
  return chip;
}

// Half the trials put a second matrix, of any part and corner, on the SYNC wire.
void agree_on_random_traffic(part id, timing_corner corner, coverage& seen) {
  std::vector chips = {random_chip(id, corner)};
  std::vector ids = {id};
  if (reference::design_of(id) == reference::design::matrix && *rc::gen::arbitrary<bool>()) {
    constexpr std::array matrices{part::is31fl3733,  part::is31fl3733b, part::is31fl3737,
                                  part::is31fl3737b, part::is32fl3738,  part::is31fl3736b};
    const int other = *rc::gen::resize(100, rc::gen::inRange(0, 18));
    ids.push_back(matrices[other / 3]);
    chips.push_back(random_chip(ids.back(), static_cast<timing_corner>(other % 3)));
  }
  // All checks start from one seed; the offset gives each part and corner its own traffic.
  const std::uint32_t offset = 3 * static_cast<int>(id) + static_cast<int>(corner);
  const auto seed =
      rc::gen::map(rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint32_t>())),
                   [=](std::uint32_t drawn) { return drawn + offset; });
  const std::uint32_t setup = *seed;
  const auto gestures = *rc::gen::resize(80, rc::gen::container<std::vector<std::uint32_t>>(seed));

  const std::string difference = first_difference(chips, make_traffic(ids, setup, gestures), seen);
  if (!difference.empty()) {
    RC_FAIL(difference);
  }
}

class Equivalence : public testing::TestWithParam<part> {};

TEST_P(Equivalence, EdgeForEdgeInEveryCorner) {
  coverage seen;
  for (const auto corner : {timing_corner::typical, timing_corner::fast, timing_corner::slow}) {
    ASSERT_TRUE(rc::check([&] { agree_on_random_traffic(GetParam(), corner, seen); }));
  }

  EXPECT_GT(seen.pulses, 50'000);
  EXPECT_GT(seen.pulses_cut, 0);
  EXPECT_GT(seen.exact_charges, 0);
  const model::part_info& chip = model::info(GetParam());
  const bool plays = chip.engine_count > 0 || chip.has(model::feature::frames);
  EXPECT_EQ(seen.slave_pulses > 0, chip.has(model::feature::sync_pin));
  EXPECT_EQ(seen.breathing_pulses > 0, plays);
  EXPECT_EQ(seen.breath_ends > 0, plays);
  EXPECT_EQ(seen.faults_found > 0, chip.detection.frames > 0);
  EXPECT_EQ(seen.intb_edges > 0, chip.has(model::feature::intb_pin));
  EXPECT_EQ(seen.pulses_of_fewer_rows > 0, chip.has(model::feature::fewer_rows));
  EXPECT_EQ(seen.sleeps > 0, chip.has(model::feature::sleep));
}

std::vector<part> every_part() {
  std::vector<part> ids;
  for (const model::part_info& each : model::all_parts()) {
    ids.push_back(each.id);
  }
  return ids;
}

INSTANTIATE_TEST_SUITE_P(Parts, Equivalence, testing::ValuesIn(every_part()), [](const auto& each) {
  return std::string(model::info(each.param).name);
});

}  // namespace
}  // namespace is31sim::tests
