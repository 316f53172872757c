#include "testbench/formats/report/html/chip_frame.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "testbench/engine/rules/darkness.h"
#include "testbench/formats/report/html/page_data.h"
#include "testbench/formats/report/pwm_step.h"
#include "testbench/formats/report/wording.h"

namespace is31sim::report::html {
namespace {

constexpr std::uint8_t draws_current = 0x80;
constexpr std::size_t most_reasons = draws_current;

// The cells, and after them the buffered ones of a part that has such.
template <typename Encode>
void add_cells(byte_list& plane, const model::chip_core& chip, Encode encode) {
  const model::part_info& part = chip.part();
  for (int cell = 0; cell < part.cell_count(); ++cell) {
    plane.push_back(encode(chip.cell(cell)));
  }
  for (int cell = 0; cell < part.cell_count() && part.has(model::register_kind::update); ++cell) {
    plane.push_back(encode(chip.buffered_cell(cell)));
  }
}

// The first time from `time` on at which the engine's level is above 0, if there is one.
picoseconds next_glow(const model::chip_core& chip, int engine, picoseconds time) {
  for (picoseconds at = time; at != model::never;) {
    const model::breath_sample sample = chip.breath_at(engine, at);
    if (sample.level > 0) {
      return at;
    }
    at = sample.until;
  }
  return time;
}

std::uint8_t reason_index(reason_table& reasons, const std::string& reason) {
  const std::size_t index = std::find(reasons.begin(), reasons.end(), reason) - reasons.begin();
  if (index == reasons.size() && index < most_reasons) {
    reasons.push_back(index + 1 < most_reasons ? reason : "it is dark");
  }
  return std::min(index, most_reasons - 1);
}

std::string wave_json(const model::chip_core& chip, int engine, picoseconds start) {
  struct run_of_steps {
    model::breath_phase phase;
    picoseconds length;
    int count;
  };
  const picoseconds period = chip.timing().breath_tick * chip.active_program(engine).cycle_ticks();
  std::vector<run_of_steps> runs;
  byte_list levels;
  picoseconds time = start;
  while (time != model::never && time - start < period) {
    const model::breath_sample sample = chip.breath_at(engine, time);
    const picoseconds length = std::min(sample.until - time, period);
    if (runs.empty() || runs.back().phase != sample.phase || runs.back().length != length) {
      runs.push_back({sample.phase, length, 0});
    }
    ++runs.back().count;
    levels.push_back(sample.level);
    time = sample.until;
  }
  std::vector<std::string> run_texts;
  run_texts.reserve(runs.size());
  for (const run_of_steps& run : runs) {
    run_texts.push_back(fmt::format("[{},{},{}]", static_cast<int>(run.phase),
                                    json_seconds(run.length), run.count));
  }
  return fmt::format(R"({{"start":{},"period":{},"levels":{},"runs":{}}})", json_seconds(start),
                     time == model::never ? "null" : json_seconds(period), json_bytes(levels),
                     json_array(run_texts));
}

}  // namespace

std::string status_json(const model::chip_core& chip, picoseconds time) {
  const model::chip_status& status = chip.status();
  const std::string shown_page = chip.part().has(model::feature::frames)
                                     ? std::to_string(chip.effect_at(time).look.frame)
                                     : "null";
  return fmt::format(R"({{"state":"{}","gcc":{},"hertz":{:g},"sdb":{:d},"intb":{:d},)"
                     R"("isAssumed":{:d},"stepMa":{:.7g},"idleMa":{:g},"shownPage":{}}})",
                     state_name(status.state), status.gcc,
                     model::nominal_pwm_hz(chip.part(), status.pwm_code), status.sdb, status.intb,
                     !chip.history_is_known(), pwm_step_ma(chip), chip.supply_at(time).quiescent_ma,
                     shown_page);
}

std::string pwm_json(const model::chip_core& chip) {
  byte_list plane;
  add_cells(plane, chip, [](const model::cell_settings& cell) { return cell.pwm; });
  return json_bytes(plane);
}

// On a part that scales its cells, the scales are the second half.
std::string settings_json(const model::chip_core& chip) {
  byte_list plane;
  add_cells(plane, chip,
            [](const model::cell_settings& cell) { return (cell.on ? 1 : 0) | cell.engine << 1; });
  if (chip.part().has(model::feature::cell_scaling)) {
    add_cells(plane, chip, [](const model::cell_settings& cell) { return cell.scale; });
  }
  return json_bytes(plane);
}

std::string reasons_json(const model::chip_core& chip, picoseconds time, reason_table& reasons) {
  const model::chip_status& status = chip.status();
  // The page follows a breath by itself, so it is told only what else keeps such an LED dark.
  std::array<picoseconds, model::max_engines + 1> ask_at;
  ask_at.fill(time);
  for (int engine = 0; engine < chip.part().engine_count && status.breath_enabled; ++engine) {
    ask_at[engine + 1] = next_glow(chip, engine, time);
  }
  byte_list plane;
  for (int led = 0; led < chip.part().led_count(); ++led) {
    picoseconds when = time;
    for (const int index : model::cells_of(chip.part(), led)) {
      const model::cell_settings cell = chip.cell(index);
      when = cell.on && cell.engine > 0 ? ask_at[cell.engine] : when;
    }
    const model::led_load& load = chip.load(led);
    const std::string reason = rules::why_dark(chip, led, when);
    // A shorted LED is dark and draws current, and one in a row that is not scanned draws none.
    const bool can_draw =
        reason.empty() ||
        (status.scanning && !status.outputs_off && load.populated &&
         load.fault != led_fault::open &&
         chip.why_cell_is_dark(model::cells_of(chip.part(), led).cells[0], when).empty());
    plane.push_back(reason_index(reasons, reason) | (can_draw ? draws_current : 0));
  }
  return json_bytes(plane);
}

std::string waves_json(const model::chip_core& chip, picoseconds time) {
  std::vector<std::string> waves;
  for (int engine = 0; engine < chip.part().engine_count && chip.status().breath_enabled;
       ++engine) {
    waves.push_back(wave_json(chip, engine, time));
  }
  return json_array(waves);
}

}  // namespace is31sim::report::html
