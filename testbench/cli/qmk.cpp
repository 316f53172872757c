#include <fmt/format.h>

#include "testbench/cli/clients/firmware_source.h"
#include "testbench/cli/commands.h"
#include "testbench/platforms/qmk/check/check.h"
#include "testbench/support/text/strings.h"

namespace is31sim::cli {
namespace {

session::traffic_source keyboard_firmware(const qmk::keyboard& keyboard, const std::string& path,
                                          const session::common_options& options) {
  const avr::mcu* mcu = avr::find_mcu(keyboard.mcu.name);
  if (mcu == nullptr) {
    throw text::input_error(
        {"--firmware"}, fmt::format("the keyboard's processor is {}, and only {} can be simulated",
                                    text::quote(keyboard.mcu.name), avr::mcu_names()));
  }
  if (keyboard.halves > 1) {
    throw text::input_error({"--firmware"},
                            "a split keyboard's two processors cannot be simulated");
  }
  return clients::firmware_source(
      {path, "", mcu, keyboard.cpu_hz ? *keyboard.cpu_hz : avr::usual_cpu_hz}, options);
}

}  // namespace

int qmk_command(session::command_line& line) {
  qmk::request wanted;
  std::string image;
  line.arguments("FOLDER", session::command_line::need::required, wanted.folders,
                 "A keyboard's folder in a QMK tree, or a folder above many");
  line.option("--write-board", "FILE.toml", wanted.board_file, "Save the keyboard's board file");
  line.option("--firmware", "FILE.hex", image, "Run the keyboard's own AVR image on that board");
  const session::common_options options = session::parse_with_common_options(line);
  if (!image.empty()) {
    wanted.firmware = [&](const qmk::keyboard& keyboard) {
      return keyboard_firmware(keyboard, image, options);
    };
  }
  return qmk::check(wanted, options);
}

}  // namespace is31sim::cli
