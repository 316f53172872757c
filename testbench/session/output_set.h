// The files that the options ask for. All are finished before any replaces an earlier one.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbench/session/common_options.h"
#include "testbench/support/os/output_file.h"

namespace is31sim::session {

struct output_set {
  // Throws text::input_error if one would overwrite an input, another, or a file of another kind,
  // or cannot be made.
  output_set(const common_options& options, std::vector<std::string> inputs);

  // Each of these holds one run.
  std::optional<os::output_file> vcd, layout, bus_vcd, record, html, golden;
  // Each of these holds them all.
  std::optional<os::output_file> json, junit;

  std::string users_layout;  // a .gtkw that is left alone; empty if there is none

  void close_run_files();
  void discard_run_files();
  void commit();
};

}  // namespace is31sim::session
