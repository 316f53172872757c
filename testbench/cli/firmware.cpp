#include "testbench/cli/clients/firmware_source.h"
#include "testbench/cli/commands.h"
#include "testbench/session/session.h"

namespace is31sim::cli {

int firmware_command(session::command_line& line) {
  clients::firmware_request wanted;
  line.argument("FILE", session::command_line::need::required, wanted.path,
                "An AVR's firmware, as .elf or .hex");
  clients::declare_processor(line, wanted,
                             avr::mcu_names() + "; by default the one that the file is built for");
  const session::common_options options = session::parse_with_common_options(line);
  return session::run_sources(options, {clients::firmware_source(wanted, options)});
}

}  // namespace is31sim::cli
