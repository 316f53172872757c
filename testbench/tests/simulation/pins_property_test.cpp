// Random traffic, with faults at random moments, must come out the same at every level of detail.
#include <fmt/format.h>
#include <rapidcheck.h>

#include <array>
#include <string>

#include "testbench/tests/simulation/rig.h"

namespace is31sim::tests {
namespace {

// Random numbers, to be read as one step. Plain numbers shrink well.
using random_step = std::array<std::uint8_t, 6>;

constexpr std::array<int, 5> addresses{0x50, 0x55, 0x3c, 0x57, 0x51};

stimulus stimulus_from(const random_step& step) {
  const int chip = step[3] % 3;
  const picoseconds duration = 7us * step[4];
  switch (step[2] % 8) {
    case 0:
      return stimuli::set_pin{chip, chip_pin::sdb, step[4] > 64};
    case 1:
      return stimuli::set_pin{chip, chip_pin::iicrst, step[4] > 200};
    case 2:
      return stimuli::break_led{chip, step[4] % 28, static_cast<led_fault>(step[5] % 3)};
    case 3:
      return step[5] % 2 == 0 ? stimulus{stimuli::lose_byte{1 + step[4] % 20}}
                              : stimuli::flip_bit{1 + step[4] % 20, step[5] / 2 % 8};
    case 4:
      return stimuli::stick_bus{duration};
    case 5:
      return stimuli::power_cycle{chip};
    case 6:
      return stimuli::go_absent{chip, duration};
    default:
      return stimuli::set_clock{std::array{100e3, 400e3, 1e6, 1.7e6}[step[4] % 4]};
  }
}

std::string play_step(rig& board, const random_step& step) {
  const int address = addresses[step[1] < 128 ? 0 : step[1] % addresses.size()];
  bytes data(step[3] % 40);
  transfer_status status = transfer_status::ok;
  switch (step[0] % 8) {
    case 0:
      board.select(step[2] % 4, address);
      break;
    case 1:
    case 2:
      for (std::size_t index = 0; index < data.size(); ++index) {
        data[index] = index == 0 ? step[2] % 64 : step[4] + index * step[5];
      }
      status = board.send(data, address);
      break;
    case 3:
      status = board.ask(std::array<std::uint8_t, 4>{0x18, 0xf1, 0xfe, 0x0f}[step[2] % 4], data,
                         address);
      break;
    case 4:
      board.enable(step[2] | 1U, address);
      board.send({0xf0, step[4]}, address);
      board.select(1, address);
      break;
    case 5:
      board.run_for(20us * step[2] * (step[3] % 4 == 0 ? 100 : 1));
      break;
    default:
      // Quarter clocks, so that some fall exactly on an edge.
      board.at(board.now() + 625ns * step[1] * (step[5] % 4),
               [&board, step] { board.apply(stimulus_from(step)); });
  }
  std::string line = fmt::format("{} at {}:", static_cast<int>(status), board.now().count());
  for (const std::uint8_t byte : data) {
    line += fmt::format(" {:02x}", byte);
  }
  return line;
}

struct outcome {
  std::vector<std::string> exact;
  std::vector<double> currents;
};

outcome run(bus_detail detail, const std::vector<random_step>& steps) {
  board_spec spec =
      board_of({{part::is31fl3733b, 0x50}, {part::is32fl3738, 0x55}, {part::is31fl3235a, 0x3c}});
  spec.add_device(0x57);
  rig board{detail, spec};
  outcome seen;
  board.on_intb([&](int chip, bool level) {
    seen.exact.push_back(fmt::format("INTB {} {} at {}", chip, level, board.now().count()));
  });
  for (const random_step& step : steps) {
    seen.exact.push_back(play_step(board, step));
  }
  const run_result result = board.finish(run_ending::completed);
  const meters::traffic_figures& traffic = result.traffic;
  seen.exact.push_back(
      fmt::format("{} transactions, {} bytes, {} refused, busy {}, {} updates up to {}, lit at {}",
                  traffic.transactions, traffic.bytes, traffic.nacks, traffic.busy.count(),
                  traffic.updates, traffic.longest_update.value_or(model::never).count(),
                  traffic.first_light.value_or(model::never).count()));
  for (const finding_result& found : result.findings) {
    seen.exact.push_back(fmt::format("{} on {} at {}, {} times", found.finding.broken->name,
                                     found.finding.chip.value_or(-1), found.finding.time.count(),
                                     found.finding.count));
  }
  for (const chip_result& chip : result.chips) {
    seen.currents.insert(seen.currents.end(), {chip.supply.max_ma, chip.supply.peak_ma});
    for (const led_result& led : chip.leds) {
      seen.currents.insert(seen.currents.end(), {led.final_ma, led.mean_ma});
    }
  }
  return seen;
}

TEST(PinsProperty, GivesTheSameLedsReadsAndFindingsAsTransactions) {
  rc::detail::TestParams parameters;
  parameters.seed = 3733;
  parameters.maxSuccess = 300;
  const auto any_step = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<random_step>());
  const auto property = [&] {
    const auto steps = *rc::gen::container<std::vector<random_step>>(any_step);
    const outcome expected = run(bus_detail::bytes, steps);
    for (const bus_detail detail : {bus_detail::drawn_edges, bus_detail::pins}) {
      const outcome seen = run(detail, steps);
      RC_ASSERT(seen.exact == expected.exact);
      for (std::size_t index = 0; index < seen.currents.size(); ++index) {
        RC_ASSERT(std::abs(seen.currents[index] - expected.currents[index]) < 1e-9);
      }
    }
  };
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

}  // namespace
}  // namespace is31sim::tests
