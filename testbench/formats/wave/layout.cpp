#include "testbench/formats/wave/layout.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <memory>

#include "testbench/formats/wave/layout_writer.h"
#include "testbench/formats/wave/stamp_writer.h"
#include "testbench/support/os/files.h"
#include "testbench/support/text/strings.h"

namespace is31sim::wave {
namespace {

constexpr std::size_t named_markers = 26;
constexpr int window_width = 1400;
constexpr int window_height = 1000;
constexpr int names_width = 270;
constexpr int waves_width = window_width - names_width - 90;  // less the frame and scroll bar

// GTKWave's trace flags.
constexpr const char* as_bit = "@28";
constexpr const char* as_hex = "@22";
constexpr const char* as_decimal = "@24";
constexpr const char* as_word = "@20";
constexpr const char* as_plot = "@88420";  // in steps, scaled to what is in view
constexpr const char* as_level_plot = "@8024";
constexpr const char* more_height = "@20000\n-\n";

enum trace_colour { green = 0, red = 1, orange = 2, yellow = 3, violet = 7 };

// The first line of a layout vouches for the rest, so any edit or new save shows.
std::string seal_of(std::string_view body) {
  std::uint32_t hash = 2166136261U;  // FNV-1a
  for (const char byte : body) {
    if (byte != '\r') {
      hash = (hash ^ static_cast<unsigned char>(byte)) * 16777619U;
    }
  }
  return fmt::format("[*] is31sim layout {:08x}: replaced by each run, until you save or edit it",
                     hash);
}

std::string base_name(const std::string& path) { return path.substr(path.rfind('/') + 1); }

std::string file_lines(const std::string& vcd_path) {
  const std::string name = base_name(vcd_path);
  const auto breaks_the_line = [](unsigned char c) { return c < ' ' || c == '"'; };
  if (std::any_of(name.begin(), name.end(), breaks_the_line)) {
    return {};
  }
  // From the two, GTKWave finds the waveform wherever the pair has been moved.
  return fmt::format("[dumpfile] \"{}\"\n[savefile] \"{}\"\n", name,
                     base_name(layout_path(vcd_path)));
}

std::string view_lines(const layout_view& view, const std::vector<marker>& markers) {
  // The zoom is minus the binary logarithm of the time that 200 pixels stand for.
  const auto span = static_cast<double>(std::max<std::uint64_t>(
      to_nanoseconds(view.times.to) - to_nanoseconds(view.times.from), window_width));
  const double zoom = -std::log2(span * 200 / waves_width);
  std::string lines = fmt::format("[timestart] {}\n[size] {} {}\n[pos] -1 -1\n*{:.3f} {}",
                                  to_nanoseconds(view.times.from), window_width, window_height,
                                  zoom, to_nanoseconds(view.cursor));
  std::string names;
  for (std::size_t index = 0; index < named_markers; ++index) {
    if (index < markers.size()) {
      lines += fmt::format(" {}", to_nanoseconds(markers[index].time));
      names += fmt::format("[markername] {}{}\n", static_cast<char>('A' + index),
                           safe_word(markers[index].name));
    } else {
      lines += " -1";
    }
  }
  return fmt::format("{}\n{}[sst_width] 1\n[signals_width] {}\n[sst_expanded] 0\n", lines, names,
                     names_width);
}

const char* flags_of(const signal_info& info) {
  switch (info.kind) {
    case signal_kind::bit:
      return as_bit;
    case signal_kind::real:
      return as_plot;
    case signal_kind::word:
      return as_word;
    case signal_kind::number:
      break;
  }
  if (text::ends_with(info.name, "_level")) {
    return as_level_plot;
  }
  return info.role == signal_role::bus || info.holds_flags ? as_hex : as_decimal;
}

trace_colour colour_of(signal_role role) {
  switch (role) {
    case signal_role::finding:
      return red;
    case signal_role::current:
    case signal_role::pin_current:
      return orange;
    case signal_role::bus:
      return violet;
    case signal_role::row:
      return yellow;
    default:
      return green;
  }
}

std::string trace_lines(const signal_info& info) {
  const std::string range =
      info.kind == signal_kind::number ? fmt::format("[{}:0]", info.width - 1) : "";
  const char* const whose =
      info.scope == board_scope && info.role == signal_role::current ? "board " : "";
  std::string lines = fmt::format("{}\n[color] {}\n+{{{}{}}} {}.{}{}\n", flags_of(info),
                                  static_cast<int>(colour_of(info.role)), whose, info.name,
                                  info.scope, info.name, range);
  if (info.role == signal_role::current) {
    lines += more_height;
    lines += more_height;
  }
  return lines;
}

std::string traces_of(const std::vector<signal_info>& signals, const std::string& scope,
                      std::initializer_list<signal_role> roles) {
  std::string traces;
  for (const signal_role role : roles) {
    for (const signal_info& info : signals) {
      if (info.scope == scope && info.role == role) {
        traces += trace_lines(info);
      }
    }
  }
  return traces;
}

std::string as_group(const std::string& title, bool open, const std::string& traces) {
  if (traces.empty()) {
    return {};
  }
  return fmt::format("@{0}\n-{1}\n{2}@{3}\n-{1}\n", open ? "800200" : "c00200", title, traces,
                     open ? "1000200" : "1401200");
}

// One chip fills the screen, so the others start folded.
std::string all_traces(const std::vector<signal_info>& signals) {
  using role = signal_role;
  std::vector<std::string> buses;
  std::vector<std::string> chips;
  for (const signal_info& info : signals) {
    std::vector<std::string>& scopes = info.role == role::bus ? buses : chips;
    if (info.scope != board_scope &&
        std::find(scopes.begin(), scopes.end(), info.scope) == scopes.end()) {
      scopes.push_back(info.scope);
    }
  }
  std::string lines = traces_of(signals, board_scope, {role::finding});
  for (const std::string& bus : buses) {
    const std::string traces = traces_of(signals, bus, {role::bus});
    lines += buses.size() == 1 ? traces : as_group(bus, true, traces);
  }
  if (chips.size() != 1) {
    lines += traces_of(signals, board_scope, {role::current});
  }
  for (const std::string& chip : chips) {
    const bool first = chip == chips.front();
    lines +=
        as_group(chip, first, traces_of(signals, chip, {role::current, role::row, role::column}));
    lines += as_group(chip + " pin currents", false, traces_of(signals, chip, {role::pin_current}));
    lines += as_group(chip + " state", chips.size() == 1, traces_of(signals, chip, {role::state}));
  }
  return lines;
}

}  // namespace

std::string make_layout(const std::string& vcd_path, const std::vector<signal_info>& signals,
                        const layout_view& view, const std::vector<marker>& markers) {
  const std::string body = file_lines(vcd_path) + view_lines(view, markers) + all_traces(signals);
  return seal_of(body) + "\n" + body;
}

std::string layout_path(const std::string& vcd_path) {
  struct stat facts {};
  const bool is_stream =
      vcd_path == "-" || (stat(vcd_path.c_str(), &facts) == 0 &&
                          (!S_ISREG(facts.st_mode) || os::final_target(vcd_path).empty()));
  if (is_stream) {
    return {};
  }
  const std::size_t dot = vcd_path.rfind('.');
  const std::size_t name_begins = vcd_path.size() - base_name(vcd_path).size();
  const bool has_extension =
      dot != std::string::npos && dot > name_begins && !text::ends_with(vcd_path, ".gtkw");
  return (has_extension ? vcd_path.substr(0, dot) : vcd_path) + ".gtkw";
}

bool is_users_layout(const std::string& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) != 0 || !S_ISREG(facts.st_mode) || facts.st_size == 0) {
    return false;
  }
  constexpr off_t larger_than_ours = 1 << 20;
  std::string contents(std::min(facts.st_size, larger_than_ours), '\0');
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file{std::fopen(path.c_str(), "rb"),
                                                             std::fclose};
  if (!file || std::fread(contents.data(), 1, contents.size(), file.get()) != contents.size()) {
    return true;
  }
  const std::size_t body_begins = contents.find('\n') + 1;
  return contents.substr(0, contents.find_first_of("\r\n")) !=
         seal_of(std::string_view{contents}.substr(body_begins));
}

}  // namespace is31sim::wave
