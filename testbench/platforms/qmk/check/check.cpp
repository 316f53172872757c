#include "testbench/platforms/qmk/check/check.h"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "testbench/platforms/qmk/check/board_text.h"
#include "testbench/platforms/qmk/check/many_keyboards.h"
#include "testbench/session/batch_runner.h"
#include "testbench/session/interrupt.h"
#include "testbench/session/output_kind.h"
#include "testbench/support/os/files.h"
#include "testbench/support/text/strings.h"

namespace is31sim::qmk {
namespace {

using named_file = std::pair<const char*, const std::string&>;

std::vector<named_file> files_of_one_run(const session::common_options& options) {
  return {{"--vcd", options.vcd},
          {"--bus-vcd", options.bus_vcd},
          {"--record", options.record},
          {"--html", options.html},
          {"--golden", options.golden}};
}

os::output_file open_board_file(const std::string& path, const session::common_options& options,
                                std::vector<std::string> taken) {
  if (options.board) {
    throw text::input_error("this writes the keyboard's own board; leave out --board and --chip");
  }
  if (session::is_stdout(path)) {
    throw text::input_error("standard output carries the summary; give a file");
  }
  taken.insert(taken.end(), {options.json, options.junit});
  for (const auto& [option, file] : files_of_one_run(options)) {
    taken.push_back(file);
  }
  for (const std::string& other : taken) {
    if (!other.empty() && os::same_file(path, other)) {
      throw text::input_error(fmt::format("this run also reads or writes {}; choose another name",
                                          text::printable(path)));
    }
  }
  // A board file that was written by hand has no such first line, and is kept too.
  session::refuse_other_kind(path, {".toml", "# The QMK keyboard "});
  return os::output_file(path);
}

int check_one(const keyboard_folder& folder, const request& wanted,
              const session::common_options& options) {
  const keyboard_run prepared = text::located(
      {folder.name}, [&] { return prepare_run(read_settings(folder), options, wanted.firmware); });
  session::catch_signals();
  std::optional<os::output_file> board_file;
  if (!wanted.board_file.empty()) {
    board_file.emplace(text::located({"--write-board"}, [&] {
      return open_board_file(wanted.board_file, options, prepared.source.inputs);
    }));
    board_file->write(board_text(session::board_for(options, prepared.source), folder.name));
    board_file->close();
  }
  session::batch runs(options, {prepared.source});
  session::make_runs(runs);
  if (board_file) {
    board_file->commit();
  }
  return runs.close();
}

void refuse_options_for_one(const request& wanted, const session::common_options& options,
                            std::size_t count) {
  const auto refuse_if = [count](bool is_given, const char* option) {
    if (is_given) {
      throw text::input_error(
          {option},
          fmt::format("this is for one keyboard, and {} were found; name one's folder", count));
    }
  };
  for (const auto& [option, file] : files_of_one_run(options)) {
    refuse_if(!file.empty(), option);
  }
  refuse_if(!wanted.board_file.empty(), "--write-board");
  refuse_if(wanted.firmware != nullptr, "--firmware");
  refuse_if(options.board.has_value(), options.board_file.empty() ? "--chip" : "--board");
  refuse_if(options.sweep, "--sweep");
}

}  // namespace

int check(const request& wanted, const session::common_options& options) {
  std::vector<keyboard_folder> keyboards;
  std::set<std::string> seen;
  for (const std::string& folder : wanted.folders) {
    for (keyboard_folder& found : find_keyboards(folder)) {
      if (seen.insert(found.levels.back()).second) {
        keyboards.push_back(std::move(found));
      }
    }
  }
  if (keyboards.size() == 1) {
    return check_one(keyboards.front(), wanted, options);
  }
  refuse_options_for_one(wanted, options, keyboards.size());
  return check_many(keyboards, options);
}

}  // namespace is31sim::qmk
