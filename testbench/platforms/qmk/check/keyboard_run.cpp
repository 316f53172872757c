#include "testbench/platforms/qmk/check/keyboard_run.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "testbench/engine/rules/darkness.h"
#include "testbench/formats/report/wording.h"
#include "testbench/platforms/qmk/check/lighting.h"
#include "testbench/platforms/qmk/check/table_rules.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::qmk {
namespace {

constexpr std::chrono::milliseconds time_for_each_colour{500};

// On the run's board, which --board or --chip may have made another than the keyboard's own.
std::optional<int> simulated_chip(const keyboard& checked, int own_chip, const board_spec& board) {
  const chip_spec& own = checked.board.chips[own_chip];
  for (int index = 0; index < static_cast<int>(board.chips.size()); ++index) {
    const chip_spec& chip = board.chips[index];
    if (chip.address == own.address &&
        (checked.halves == 1 || chip.place.bus_number() == own.place.bus_number())) {
      return index;
    }
  }
  return std::nullopt;
}

// Holds the simulated LEDs against the table.
class light_check {
 public:
  explicit light_check(const keyboard& checked) : keyboard_(checked) {
    for (const pixel_spec& pixel : checked.board.pixels) {
      for (const led_ref led : pixel.leds) {
        ++uses_[{led.chip, led.led}];
      }
    }
  }

  void expect_lit(simulation& board, int colour) {
    for (int key = 0; key < static_cast<int>(keyboard_.leds.size()); ++key) {
      const std::vector<led_ref>& leds = keyboard_.board.pixels[key].leds;
      // An LED that is listed twice shows whichever value was set last.
      if (leds.empty() || uses_[{leds[colour].chip, leds[colour].led}] > 1) {
        continue;
      }
      const std::optional<int> index = simulated_chip(keyboard_, leds[colour].chip, board.board());
      const model::chip_core* chip = index ? board.chips()[*index] : nullptr;
      const std::string why = chip == nullptr || leds[colour].led >= chip->part().led_count()
                                  ? "the board has no such LED"
                                  : rules::why_dark(*chip, leds[colour].led, board.now());
      if (!why.empty()) {
        ++dark_.emplace(why, darkness{key, colour, 0, board.now()}).first->second.count;
      }
    }
  }

  std::vector<expectation_result> results() const {
    std::vector<expectation_result> all;
    for (const auto& [why, first] : dark_) {
      const table_row& row = *keyboard_.row_of(keyboard_.leds[first.key]);
      all.push_back(
          {row.where, false,
           fmt::format("{}, the {} of {}, stays dark{}: {}.",
                       keyboard_.settings.part->leds.name(row.leds[first.colour]),
                       keyboard_.settings.has_colours() ? colour_names[first.colour] : "light",
                       keyboard_.name_of(first.key),
                       first.count > 1 ? fmt::format(", as do {} more", first.count - 1) : "", why),
           first.time});
    }
    if (all.empty()) {
      all.push_back({{keyboard_.settings.folder.name}, true, "the table's LEDs light"});
    }
    return all;
  }

 private:
  struct darkness {
    int key, colour, count;
    picoseconds time;
  };

  const keyboard& keyboard_;
  std::map<std::pair<int, int>, int> uses_;  // by chip and LED
  std::map<std::string, darkness> dark_;     // by cause
};

void show_colours(const keyboard& checked, simulation& board, session::run_notes& notes) {
  const int value = checked.max_brightness;
  lighting lights(checked, board);
  light_check check(checked);
  for (int colour = 0; checked.settings.has_colours() && colour < 3; ++colour) {
    std::array<int, 3> values{};
    values[colour] = value;
    lights.show(values);
    board.run_for(time_for_each_colour);
    check.expect_lit(board, colour);
  }
  lights.show({value, value, value});
  board.run_for(time_for_each_colour);
  if (!checked.settings.has_colours()) {
    check.expect_lit(board, 0);
  }
  notes.expectations = check.results();
  if (!lights.timeout().empty()) {
    notes.expectations.push_back({{checked.settings.folder.name}, false, lights.timeout()});
  }
}

// The simulation decides whether a rule is allowed, expected or fatal for a chip, but makes one
// finding of all its occurrences. So it is told of each mistake, and that finding is a pattern.
void report_mistakes(const keyboard& checked, const std::vector<table_mistake>& mistakes,
                     simulation& board) {
  for (const table_mistake& mistake : mistakes) {
    const chip_spec& chip = checked.board.chips[mistake.chip.value_or(0)];
    board.report(mistake.rule, chip.address, mistake.what,
                 checked.halves > 1 ? chip.place.bus : std::nullopt);
  }
}

void spell_out_mistakes(const keyboard& checked, const std::vector<table_mistake>& mistakes,
                        run_result& result) {
  std::vector<finding_result>& all = result.findings;
  const auto patterns = std::stable_partition(all.begin(), all.end(), [](const auto& found) {
    return !text::starts_with(found.finding.broken->name, "led-table-");
  });
  std::vector<finding_result> own;
  for (const table_mistake& mistake : mistakes) {
    const std::optional<int> chip = simulated_chip(checked, mistake.chip.value_or(0), result.board);
    const auto pattern = std::find_if(patterns, all.end(), [&](const finding_result& found) {
      return found.finding.broken->name == mistake.rule && found.finding.chip == chip;
    });
    if (pattern == all.end()) {
      continue;
    }
    finding_result& found = own.emplace_back(*pattern);
    found.where = {mistake.where};
    found.finding.chip = mistake.chip ? chip : std::nullopt;
    found.finding.count = 1;
    found.finding.what = mistake.what;
    found.finding.fix = mistake.fix.empty() ? std::string(found.finding.broken->fix) : mistake.fix;
  }
  all.erase(patterns, all.end());
  all.insert(all.begin(), own.begin(), own.end());
}

bool assumes_rext(const chip_spec& chip) {
  return model::info(chip.id).has(model::feature::rext_pin) && !chip.config.rext_ohms;
}

// A finding that rests on values which we had to assume would be a false alarm.
void drop_guessed_findings(run_result& result) {
  std::vector<std::string> hot;
  const auto is_guess = [&](const finding_result& found) {
    const std::string_view rule = found.finding.broken->name;
    if (!found.finding.chip) {
      return false;
    }
    const chip_spec& chip = result.board.chips[*found.finding.chip];
    const bool is_hot =
        rule == "over-temperature" && (assumes_rext(chip) || !chip.config.vcc_volts);
    if (is_hot) {
      hot.push_back(chip.name);
    }
    return is_hot || (rule == "electrical-limit" && assumes_rext(chip));
  };
  auto& all = result.findings;
  all.erase(std::remove_if(all.begin(), all.end(), is_guess), all.end());
  if (!hot.empty()) {
    result.remarks.push_back(
        fmt::format("With what is assumed, {} would be too hot. Give REXT, VCC and Vf to be sure.",
                    report::listed(hot, 4)));
  }
}

void explain_idle_chips(run_result& result) {
  for (finding_result& found : result.findings) {
    const std::optional<int> chip = found.finding.chip;
    if (found.finding.broken->name != "never-lit" || !chip) {
      continue;
    }
    const std::vector<int>& colours = result.board.chips[*chip].led_colours;
    if (!colours.empty() && *std::max_element(colours.begin(), colours.end()) == empty_position) {
      found.finding.fix =
          "No row of the table names this chip: check the rows' indices, or take its address out "
          "of config.h.";
    }
  }
}

void describe_white(const keyboard& checked, const white_supply& white, run_result& result) {
  std::vector<std::string> lines{
      fmt::format("White   {} at full white; {} at max_brightness {} (PWM {})",
                  text::format_milliamps(white.full_ma),
                  text::format_milliamps(white.at_max_brightness_ma), checked.max_brightness,
                  checked.curve[checked.max_brightness]),
      fmt::format("Budget  {} fits {}{}",
                  white.safe_max_brightness
                      ? fmt::format("max_brightness up to {}", *white.safe_max_brightness)
                      : "no max_brightness",
                  text::format_milliamps(white.budget_ma),
                  result.board.budget_ma ? "" : " (USB 2.0; only --budget fails)")};
  lines.insert(lines.end(), checked.remarks.begin(), checked.remarks.end());
  result.remarks.insert(result.remarks.begin(), lines.begin(), lines.end());

  const std::vector<chip_spec>& chips = result.board.chips;
  if (const auto chip = std::find_if(chips.begin(), chips.end(), assumes_rext);
      chip != chips.end()) {
    const double ohms = model::info(chip->id).default_rext_ohms;
    result.assumptions.push_back(fmt::format(
        "REXT is {}: no file of QMK's gives it, and every current depends on it. Give your "
        "schematic's value, as in --set '*.rext={}'",
        text::format_ohms(ohms), text::format_exact_ohms(ohms)));
  }
}

std::string qmk_json_member(const keyboard& checked, const white_supply& white) {
  return fmt::format(
      R"("qmk":{{"max_brightness":{},"safe_max_brightness":{},"budget_ma":{},)"
      R"("white_ma":{},"full_white_ma":{}}})",
      checked.max_brightness,
      white.safe_max_brightness ? std::to_string(*white.safe_max_brightness) : "null",
      white.budget_ma, white.at_max_brightness_ma, white.full_ma);
}

}  // namespace

keyboard_run prepare_run(keyboard_settings settings, const session::common_options& options,
                         const firmware_maker& firmware) {
  keyboard_run run;
  run.checked = std::make_shared<const keyboard>(read_keyboard(std::move(settings)));
  session::traffic_source& source = run.source;
  if (firmware) {
    source = firmware(*run.checked);
  } else {
    source.name = run.checked->settings.folder.name;
    source.whole_program = true;
    source.play = [checked = run.checked](simulation& board, session::run_notes& notes) {
      show_colours(*checked, board, notes);
    };
  }
  source.inputs.insert(source.inputs.end(), run.checked->inputs.begin(), run.checked->inputs.end());
  source.board = run.checked->board;
  run.white = measure_white(*run.checked, session::board_for(options, source), options.current);
  source.json_members = qmk_json_member(*run.checked, run.white);

  source.play = [checked = run.checked, white = run.white, play = source.play](
                    simulation& board, session::run_notes& notes) {
    const std::vector<table_mistake> mistakes = mistakes_in_table(*checked);
    report_mistakes(*checked, mistakes, board);
    try {
      play(board, notes);
    } catch (const run_stopped& stopped) {
      notes.ending = stopped.why;
    }
    notes.amend = [=, amend = std::move(notes.amend)](run_result& result) {
      if (amend) {
        amend(result);
      }
      spell_out_mistakes(*checked, mistakes, result);
      drop_guessed_findings(result);
      explain_idle_chips(result);
      describe_white(*checked, white, result);
    };
  };
  return run;
}

}  // namespace is31sim::qmk
