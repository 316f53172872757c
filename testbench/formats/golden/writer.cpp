#include <fmt/format.h>

#include "testbench/formats/golden/golden.h"
#include "testbench/formats/golden/reader.h"
#include "testbench/formats/golden/settler.h"

namespace is31sim::report {
namespace golden {
namespace {

// Neighbours along one row that changed to one value share a line: "SW1.CS1-16".
std::string led_changes(const chip_state& before, const chip_state& now) {
  const model::part_info& part = *now.part;
  const std::string name = name_text(now);
  std::string lines;
  for (int first = 0, last = 0; first < part.led_count(); first = ++last) {
    if (now.leds[first] == before.leds[first]) {
      continue;
    }
    while (!part.leds.ends_row(last) && now.leds[last + 1] == now.leds[first] &&
           now.leds[last + 1] != before.leds[last + 1]) {
      ++last;
    }
    lines +=
        fmt::format("{} {} {}\n", name, part.leds.run_name(first, last), to_text(now.leds[first]));
  }
  return lines;
}

std::string changes(const snapshot& before, const snapshot& now) {
  std::string lines = fmt::format("\nat {}\n", to_text(now.time));
  for (std::size_t index = 0; index < now.chips.size(); ++index) {
    const chip_state& was = before.chips[index];
    const chip_state& chip = now.chips[index];
    for (std::size_t pin = 0; pin < pin_names.size(); ++pin) {
      if (chip.pins[pin] != was.pins[pin]) {
        lines += fmt::format("{} {} {:d}\n", name_text(chip), pin_names[pin], chip.pins[pin]);
      }
    }
    if (chip.pwm_hz != was.pwm_hz) {
      lines += fmt::format("{} frequency {}\n", name_text(chip), frequency_text(chip));
    }
    if (chip.sync != was.sync) {
      lines += fmt::format("{} sync {}\n", name_text(chip), sync_text(chip));
    }
    for (int engine = 0; engine < chip.part->engine_count; ++engine) {
      if (chip.engines[engine] != was.engines[engine]) {
        lines += fmt::format("{} engine {} {}\n", name_text(chip), engine + 1,
                             to_text(chip.engines[engine]));
      }
    }
    lines += led_changes(was, chip);
  }
  return lines;
}

}  // namespace
}  // namespace golden

struct golden_writer::state {
  state(const model::chip_list& chips, std::function<void(std::string_view)> sink)
      : write{std::move(sink)},
        settler{golden::settle_by_passes(
            chips, [this](const golden::snapshot& before, const golden::snapshot& now) {
              write(golden::changes(before, now));
            })} {}

  std::function<void(std::string_view)> write;
  std::unique_ptr<golden::settler> settler;
};

golden_writer::golden_writer(const model::chip_list& chips,
                             std::function<void(std::string_view)> write)
    : state_{std::make_unique<state>(chips, std::move(write))} {
  state_->write(fmt::format("{} {}\n", golden::format_name, golden::format_version));
  for (const golden::chip_state& chip : golden::power_on_snapshot(chips).chips) {
    state_->write(fmt::format("chip {}\n", golden::to_text(chip)));
  }
}

golden_writer::~golden_writer() = default;

run_observer& golden_writer::observer() { return *state_->settler; }

void golden_writer::finish(const run_result& result) {
  state_->settler->finish(result);
  const std::optional<picoseconds> longest = state_->settler->longest_update(result);
  state_->write(
      fmt::format("\nlongest-update {}\n{} {}\n", longest ? golden::to_text(*longest) : "none",
                  golden::was_cut_short(result) ? "stopped" : "end", golden::to_text(result.time)));
}

}  // namespace is31sim::report
