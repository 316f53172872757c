#include "testbench/session/output_kind.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "testbench/support/os/files.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/line_reader.h"
#include "testbench/support/text/strings.h"

namespace is31sim::session {
namespace {

struct users_kind {
  std::string_view name;
  std::string_view endings;      // of its file's name, in lower case, with | between them
  std::string_view line_starts;  // that give it away under any name
};

constexpr std::array<users_kind, 7> users_kinds{{
    {"a golden", ".golden", "is31sim-golden "},
    {"a scenario", ".i2c", "chip |expect |w1@|w2@|w3@|i2ctransfer |i2cset "},
    {"a board file", ".toml", "[[chip]]|[bus]|[[bus]]"},
    {"a capture or a waveform", ".vcd|.sr|.sal|.logicdata|.dsl|.csv|.tdc|.kvdat",
     "$timescale|Time [s],|Time[s],|name,type,|\"name\",\"type\",|; CSV generated|# tracer:"},
    {"a source file",
     ".c|.cc|.cpp|.cxx|.h|.hh|.hpp|.ino|.pde|.py|.rs|.s|.v|.sv|.vhd|.sh|.js|.mk|.cmake|.overlay|"
     ".dts|.dtsi|.conf|.yaml|.yml|/cmakelists.txt|/makefile|/keyboard.json|/info.json",
     "#include |#include<|#define |#!/|import |def |void |int main("},
    {"a program", ".elf|.hex|.uf2", ""},
    {"a GTKWave layout", ".gtkw", ""},
}};

template <typename Test>
bool any_choice(std::string_view choices, Test holds) {
  for (std::size_t start = 0; start < choices.size();) {
    const std::size_t end = std::min(choices.find('|', start), choices.size());
    if (holds(choices.substr(start, end - start))) {
      return true;
    }
    start = end + 1;
  }
  return false;
}

std::string head_of(const std::string& path) {
  std::string head(4096, '\0');
  const os::descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  head.resize(std::max<ssize_t>(read(file.number(), head.data(), head.size()), 0));
  return head;
}

std::string_view kind_by_name(const std::string& path, const output_kind& output) {
  const std::string name = text::lower_case(path);
  for (const users_kind& kind : users_kinds) {
    if (any_choice(kind.endings, [&](std::string_view ending) {
          return ending != output.extension && text::ends_with(name, ending);
        })) {
      return kind.name;
    }
  }
  return {};
}

std::string_view kind_by_contents(const std::string& path, const std::string& head) {
  try {
    text::line_reader lines(path, head);
    for (std::string_view line; lines.next(line);) {
      line = text::trim(line);
      // A waveform or a page of ours can be made again.
      if (line == "$version is31sim $end" || text::starts_with(line, "<")) {
        break;
      }
      for (const users_kind& kind : users_kinds) {
        if (any_choice(kind.line_starts,
                       [&](std::string_view start) { return text::starts_with(line, start); })) {
          return kind.name;
        }
      }
    }
  } catch (const text::input_error&) {
    return "a binary file";
  }
  return {};
}

}  // namespace

void refuse_other_kind(const std::string& path, const output_kind& kind) {
  struct stat status {};
  const std::string target = path == "-" ? "" : os::final_target(path);
  if (stat(target.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
    return;
  }
  const std::string head = head_of(target);
  if (head.empty() || text::starts_with(head, kind.signature)) {
    return;
  }
  std::string_view found = kind_by_name(target, kind);
  found = found.empty() ? kind_by_contents(target, head) : found;
  // A golden that was saved again by an editor need not begin as ours do.
  if (!found.empty() && !(kind.extension == ".golden" && found == users_kinds[0].name)) {
    throw text::input_error(
        fmt::format("{} is {}, and would be lost; name the file to write straight after the "
                    "option, or delete this one first",
                    text::printable(path), found));
  }
}

}  // namespace is31sim::session
