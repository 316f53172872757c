// A scenario and the options that share its steps. What loads is played for a moment.
#include <cstdint>
#include <string>

#include "testbench/formats/board_file/chip_option.h"
#include "testbench/formats/scenario/player.h"
#include "testbench/formats/scenario/step_store.h"
#include "testbench/support/text/strings.h"

namespace {

using namespace is31sim;

// Loops of steps that take no time may rightly run for a minute.
bool is_brief(const scenario::step_store& steps) {
  double passes = 1;
  scenario::step_store::cursor cursor(steps);
  scenario::step next;
  for (std::string_view payload; cursor.next(next, payload);) {
    if (const auto* loop = std::get_if<scenario::actions::repeat>(&next.action)) {
      passes *= 1 + static_cast<double>(loop->count);
    }
  }
  return passes < 200;
}

// Comments that begin "#at " and "#expect " stand for those options.
scenario::option_steps options_in(const std::string& contents, const board_spec& board) {
  std::vector<std::string> at;
  std::vector<std::string> expect;
  for (const std::string_view line : text::split(contents, '\n')) {
    if (text::starts_with(line, "#at ")) {
      at.emplace_back(line.substr(4));
    } else if (text::starts_with(line, "#expect ")) {
      expect.emplace_back(line.substr(8));
    }
  }
  return scenario::parse_option_steps(at, expect, board);
}

void play(const scenario::script& loaded, const scenario::option_steps& options) {
  run_settings settings;
  settings.time_limit = std::chrono::milliseconds{10};
  simulation simulated(loaded.board, settings);
  scenario::player player(simulated, options);
  run_ending ending = run_ending::completed;
  try {
    player.play(loaded);
  } catch (const run_stopped& stopped) {
    ending = stopped.why;
  }
  player.finish(ending);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string contents(data, data + size);
  try {
    // With a board given, a `board` line opens no file.
    scenario::load_options loading;
    if (text::lower_case(contents).find("board") != std::string::npos ||
        contents.find('\0') != std::string::npos) {
      loading.board.emplace().add_chip(scenario::parse_chip("3733@0x50"));
    }
    const scenario::script loaded = scenario::load({"fuzz.i2c", contents}, loading);
    const scenario::option_steps options = options_in(contents, loaded.board);
    if (is_brief(*loaded.steps)) {
      play(loaded, options);
    }
  } catch (const text::input_error&) {
    // A refusal is a right answer.
  }
  return 0;
}
