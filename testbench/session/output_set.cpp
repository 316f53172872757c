#include "testbench/session/output_set.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <utility>

#include "testbench/formats/wave/layout.h"
#include "testbench/session/output_kind.h"
#include "testbench/support/os/files.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::session {
namespace {

using optional_file = std::optional<os::output_file>;

struct planned_output {
  std::string option;
  std::string path;
  optional_file* file;
  std::optional<output_kind> kind;
};

std::array<optional_file*, 6> run_files(output_set& files) {
  return {&files.vcd, &files.layout, &files.bus_vcd, &files.record, &files.html, &files.golden};
}

// An input of "-" may be a file too: `run - --record a.i2c < a.i2c`.
bool overwrites(const std::string& output, const std::string& input) {
  if (input != "-") {
    return os::same_file(output, input);
  }
  struct stat read {};
  struct stat written {};
  return fstat(STDIN_FILENO, &read) == 0 && S_ISREG(read.st_mode) &&
         stat(output.c_str(), &written) == 0 && read.st_dev == written.st_dev &&
         read.st_ino == written.st_ino;
}

void refuse_clashes(const std::vector<planned_output>& outputs,
                    const std::vector<std::string>& inputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    const std::string name = text::printable(output->path);
    for (const std::string& input : inputs) {
      if (overwrites(output->path, input)) {
        throw text::input_error(
            {output->option},
            fmt::format("{} is an input of this run, and would be lost; choose another name",
                        name));
      }
    }
    for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
      if (is_stdout(output->path) && is_stdout(earlier->path)) {
        throw text::input_error(
            {output->option},
            fmt::format("standard output already carries {}; give one a file", earlier->option));
      }
      if (os::same_file(output->path, earlier->path)) {
        throw text::input_error(
            {output->option},
            fmt::format("{} is also written for {}; choose another name", name, earlier->option));
      }
    }
  }
}

}  // namespace

output_set::output_set(const common_options& options, std::vector<std::string> inputs) {
  std::vector<planned_output> outputs;
  const auto plan = [&outputs](const char* option, const std::string& path, optional_file& file,
                               std::optional<output_kind> kind) {
    if (!path.empty()) {
      outputs.push_back({option, path, &file, kind});
    }
  };
  const std::string layout_path = options.vcd.empty() ? "" : wave::layout_path(options.vcd);
  constexpr output_kind waveform{".vcd", "$version is31sim"};
  plan("--vcd", options.vcd, vcd, waveform);
  plan("the layout of --vcd", layout_path, layout, std::nullopt);
  plan("--bus-vcd", options.bus_vcd, bus_vcd, waveform);
  plan("--record", options.record, record, output_kind{".i2c", "# Recorded by is31sim"});
  plan("--html", options.html, html, output_kind{".html", "<!DOCTYPE html"});
  plan("--json", options.json, json, output_kind{".json", R"({"format":"is31sim-)"});
  plan("--junit", options.junit, junit, output_kind{".xml", "<?xml"});
  if (options.update_golden) {
    plan("--golden", options.golden, golden, output_kind{".golden", "is31sim-golden "});
  } else if (!options.golden.empty()) {
    inputs.push_back(options.golden);
  }
  if (!options.board_file.empty()) {
    inputs.push_back(options.board_file);
  }
  refuse_clashes(outputs, inputs);
  for (const planned_output& output : outputs) {
    if (const std::optional<output_kind> kind = output.kind) {
      text::located({output.option}, [&] { refuse_other_kind(output.path, *kind); });
    }
  }

  if (!layout_path.empty() && wave::is_users_layout(layout_path)) {
    users_layout = layout_path;
  }
  for (const planned_output& output : outputs) {
    if (output.file != &layout || users_layout.empty()) {
      text::located({output.option}, [&] { output.file->emplace(output.path); });
    }
  }
}

void output_set::close_run_files() {
  for (optional_file* file : run_files(*this)) {
    if (*file) {
      (*file)->close();
    }
  }
}

void output_set::discard_run_files() {
  for (optional_file* file : run_files(*this)) {
    file->reset();
  }
}

void output_set::commit() {
  // GTKWave may have been open all through a long run.
  if (layout && wave::is_users_layout(layout->path())) {
    layout.reset();
  }
  std::vector<optional_file*> files{&json, &junit};
  for (optional_file* file : run_files(*this)) {
    files.push_back(file);
  }
  for (const auto step : {&os::output_file::close, &os::output_file::commit}) {
    for (optional_file* file : files) {
      if (*file) {
        (**file.*step)();
      }
    }
  }
}

}  // namespace is31sim::session
