#include "testbench/platforms/sketch/sketch.h"

#include "testbench/cli/clients/client_source.h"
#include "testbench/cli/clients/firmware_source.h"
#include "testbench/cli/commands.h"
#include "testbench/platforms/sketch/avr_build.h"
#include "testbench/session/session.h"
#include "testbench/session/worker_pool.h"

namespace is31sim::cli {
namespace {

int run_on_mcu(const sketch::request& wanted, clients::firmware_request firmware,
               const session::common_options& options) {
  const sketch::built_program program =
      sketch::build_for_avr(wanted, *firmware.mcu, firmware.cpu_hz);
  firmware.path = program.path;
  firmware.name = wanted.path;
  session::traffic_source source = clients::firmware_source(firmware, options);
  source.inputs.insert(source.inputs.end(), program.inputs.begin(), program.inputs.end());
  if (firmware.mcu->has_usb) {
    clients::amend_results(source, [](run_result& result) {
      result.remarks.emplace_back("Serial is USB on this board, and is not shown; Serial1 prints.");
    });
  }
  return session::run_sources(options, {source});
}

}  // namespace

int sketch_command(session::command_line& line) {
  sketch::request wanted;
  clients::firmware_request firmware;
  line.argument("SKETCH", session::command_line::need::required, wanted.path,
                "A .ino or .cpp file, or a sketch folder");
  line.repeated("--lib", "DIR", wanted.library_folders, "A library, or a folder of libraries");
  line.repeated("-D", "NAME[=VALUE]", wanted.defines, "Defines a macro in every source");
  line.option("--platform", "CORE", wanted.platform,
              "The Arduino core: " + sketch::platform_names() + " (avr)");
  clients::declare_processor(
      line, firmware, "Build with avr-gcc and the real core, and simulate this microcontroller");
  const session::common_options options = session::parse_with_common_options(line);
  if (firmware.mcu != nullptr) {
    return run_on_mcu(wanted, firmware, options);
  }
  if (firmware.cpu_hz != avr::usual_cpu_hz) {
    throw text::input_error({"--cpu-clock"},
                            "it needs --mcu; on the host a sketch takes no CPU time");
  }
  // Unlike other programs, a sketch is written for a processor that has no files.
  std::vector<std::string> words = options.words;
  if (!options.jobs) {
    words.push_back("--jobs=" + std::to_string(session::usable_cores()));
  }
  sketch::run(wanted, words);
}

}  // namespace is31sim::cli
