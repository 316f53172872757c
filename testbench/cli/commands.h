// The commands of `is31sim`: one file each, and one row in the table of main.cpp.
//
// A command declares its options on `line`, parses it (session::parse_with_common_options if it
// simulates) and returns the exit status. It may throw text::input_error and text::output_error.
#pragma once

#include "testbench/session/command_line.h"

namespace is31sim::cli {

int run_command(session::command_line& line);
int demo_command(session::command_line& line);
int replay_command(session::command_line& line);
int sketch_command(session::command_line& line);
int firmware_command(session::command_line& line);
int qmk_command(session::command_line& line);
int exec_command(session::command_line& line);
int python_command(session::command_line& line);
int serve_command(session::command_line& line);
int size_command(session::command_line& line);
int parts_command(session::command_line& line);
int rules_command(session::command_line& line);

}  // namespace is31sim::cli
