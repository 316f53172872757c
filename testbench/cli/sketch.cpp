#include "testbench/platforms/sketch/sketch.h"

#include "testbench/cli/commands.h"
#include "testbench/session/common_options.h"

namespace is31sim::cli {

int sketch_command(session::command_line& line) {
  sketch::request wanted;
  line.argument("SKETCH", session::command_line::need::required, wanted.path,
                "A .ino or .cpp file, or a sketch folder");
  line.repeated("--lib", "DIR", wanted.library_folders, "A library, or a folder of libraries");
  line.repeated("-D", "NAME[=VALUE]", wanted.defines, "Defines a macro in every source");
  line.option("--platform", "CORE", wanted.platform,
              "The Arduino core: " + sketch::platform_names() + "; the first by default");
  const session::common_options options = session::parse_with_common_options(line);
  sketch::run(wanted, options.words);
}

}  // namespace is31sim::cli
