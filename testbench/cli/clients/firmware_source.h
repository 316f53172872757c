// An AVR's firmware on a simulated microcontroller, as a source of traffic.
#pragma once

#include <string>

#include "testbench/platforms/avr/mcu.h"
#include "testbench/session/common_options.h"
#include "testbench/session/traffic_source.h"

namespace is31sim::clients {

struct firmware_request {
  std::string path;               // an .elf or a .hex
  std::string name;               // in reports; the path if empty
  const avr::mcu* mcu = nullptr;  // by default the one that the file is built for
  double cpu_hz = avr::usual_cpu_hz;
};

// --mcu and --cpu-clock
void declare_processor(session::command_line& line, firmware_request& wanted,
                       const std::string& mcu_help);

// Reads and checks the file. The source has no board of its own until the caller gives it one.
// Throws text::input_error, and text::output_error if the runner is not installed.
session::traffic_source firmware_source(const firmware_request& wanted,
                                        const session::common_options& options);

}  // namespace is31sim::clients
