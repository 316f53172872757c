#include "testbench/session/call_stack.h"

#include <execinfo.h>
#include <fmt/format.h>
#include <link.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "testbench/support/os/process.h"
#include "testbench/support/text/strings.h"

namespace is31sim::session {
namespace {

constexpr int deepest_stack = 64;
constexpr std::size_t most_frames = 6;

struct stack_frame {
  std::string function;
  text::source_location where;  // an empty file where there is no debug information

  // Not both: addr2line gives some inlined lines the name of their caller.
  std::string name() const { return where.line == 0 ? function : text::to_string(where); }
};

using frame_cache = std::map<std::pair<std::string, std::uintptr_t>, std::vector<stack_frame>>;

// Turns a code_address whose offset is an address of this process into one within its module.
int find_module(dl_phdr_info* module, std::size_t /*size*/, void* data) {
  auto& wanted = *static_cast<code_address*>(data);
  const std::uintptr_t offset = wanted.offset - module->dlpi_addr;
  for (int index = 0; index < module->dlpi_phnum; ++index) {
    const auto& segment = module->dlpi_phdr[index];
    if (segment.p_type == PT_LOAD && offset - segment.p_vaddr < segment.p_memsz) {
      wanted.module = module->dlpi_name[0] == '\0' ? own_path() : module->dlpi_name;
      wanted.offset = offset;
      return 1;
    }
  }
  return 0;
}

bool is_system_library(const std::string& module) {
  return module.empty() || text::starts_with(module, "linux-") ||
         (module.find(".so") != std::string::npos &&
          (text::starts_with(module, "/lib") || text::starts_with(module, "/usr/lib")));
}

// "/src/main.c:12 (discriminator 3)", or "??:0" and "main.c:?" where there is no line.
text::source_location parse_place(const std::string& place) {
  const std::size_t colon = place.rfind(':');
  const int line = colon == std::string::npos ? 0 : std::atoi(place.c_str() + colon + 1);
  return line == 0 ? text::source_location{} : text::source_location{place.substr(0, colon), line};
}

// Each address costs a start of addr2line, so those of one module are looked up together.
void look_up(const std::string& module, const std::vector<code_address>& addresses,
             frame_cache& known) {
  std::vector<std::string> command{addresses.front().reader, "-afiC", "-e", module};
  for (const code_address& each : addresses) {
    command.push_back(fmt::format("{:#x}", each.offset));
  }
  const std::string output = os::output_of(command);
  auto next = addresses.begin();
  std::vector<stack_frame>* frames = nullptr;
  std::optional<std::string> function;
  for (std::size_t begin = 0, end = 0; (end = output.find('\n', begin)) != std::string::npos;
       begin = end + 1) {
    const std::string line = output.substr(begin, end - begin);
    if (function) {
      frames->push_back({*function, parse_place(line)});
      function.reset();
    } else if (text::starts_with(line, "0x") && next != addresses.end()) {
      frames = &known[{module, (next++)->offset}];
    } else if (frames != nullptr) {
      function = line;
    }
  }
}

std::string without_parameters(std::string function) {
  constexpr std::string_view anonymous = "(anonymous namespace)::";
  for (std::size_t at = 0; (at = function.find(anonymous)) != std::string::npos;) {
    function.erase(at, anonymous.size());
  }
  return function.substr(0, function.find('('));
}

// `file` itself if it does not exist.
std::string real_path(const std::string& file) {
  std::array<char, PATH_MAX> buffer{};
  return realpath(file.c_str(), buffer.data()) != nullptr ? buffer.data() : file;
}

// Debug information names our sources by the place that they were built from, wherever the
// libraries have gone since. The tests and examples there stand for users' code.
bool is_our_source(const std::string& file) {
  const std::string root = real_path(IS31SIM_BUILT_FROM) + "/";
  const std::string path = real_path(file);
  const auto is_in = [&](const char* folder) { return text::starts_with(path, root + folder); };
  return is_in("models/") || (is_in("testbench/") && !is_in("testbench/tests/"));
}

// These are compiled into the user's program, from wherever they were staged, installed or copied:
// our headers, the system's, GoogleTest, Arduino's core and Wire, and Rust's standard library and
// downloaded crates.
bool is_library_source(const std::string& file) {
  const auto marks = {"/include/is31sim/",     "/usr/include/",         "/usr/lib/",
                      "/include/c++/",         "/include/gtest/",       "/include/gmock/",
                      "/googletest/src/gtest", "/googlemock/src/gmock", "library/std/src/",
                      "library/core/src/",     "library/alloc/src/",    "/registry/src/",
                      "/usr/share/cargo/",     "/cores/arduino/",       "/libraries/Wire/src/",
                      "/avr/include/"};
  return std::any_of(marks.begin(), marks.end(),
                     [&](const char* mark) { return file.find(mark) != std::string::npos; });
}

bool is_ours_or_the_systems(const stack_frame& frame) {
  const std::string& file = frame.where.file;
  if (file.empty()) {
    const auto starts = {"_", "?", "is31", "std::", "sc_core::", "testing::", "void ", "bool "};
    return std::any_of(starts.begin(), starts.end(),
                       [&](const char* start) { return text::starts_with(frame.function, start); });
  }
  return text::starts_with(frame.function, "is31::") || is_library_source(file) ||
         is_our_source(file);
}

std::vector<code_address> in_modules(const call_stack& stack) {
  std::vector<code_address> found;
  for (const std::uintptr_t address : stack) {
    dl_iterate_phdr(find_module, &found.emplace_back(code_address{"", address}));
  }
  return found;
}

std::vector<stack_frame> frames_at(const std::vector<code_address>& stack) {
  static frame_cache known;
  std::map<std::string, std::vector<code_address>> new_by_module;
  for (const code_address& address : stack) {
    if (known.try_emplace({address.module, address.offset}).second &&
        !is_system_library(address.module)) {
      new_by_module[address.module].push_back(address);
    }
  }
  for (const auto& [module, addresses] : new_by_module) {
    look_up(module, addresses, known);
  }

  std::vector<stack_frame> frames;
  for (const code_address& address : stack) {
    for (stack_frame frame : known[{address.module, address.offset}]) {
      frame.function = without_parameters(frame.function);
      if (!is_ours_or_the_systems(frame)) {
        frame.where.file = shortened_path(frame.where.file);
        frames.push_back(frame);
      }
    }
  }
  // Where some have lines, those without are libraries, such as a platform's.
  const auto has_no_line = [](const stack_frame& frame) { return frame.where.line == 0; };
  if (!std::all_of(frames.begin(), frames.end(), has_no_line)) {
    frames.erase(std::remove_if(frames.begin(), frames.end(), has_no_line), frames.end());
  }
  // Recursion would fill the list with one place.
  const auto same_place = [](const stack_frame& one, const stack_frame& other) {
    return one.name() == other.name();
  };
  frames.erase(std::unique(frames.begin(), frames.end(), same_place), frames.end());
  frames.resize(std::min(frames.size(), most_frames));
  return frames;
}

}  // namespace

std::string shortened_path(std::string file) {
  file = real_path(file);
  std::array<char, PATH_MAX> buffer{};
  if (getcwd(buffer.data(), buffer.size()) != nullptr) {
    const std::string here = std::string(buffer.data()) + "/";
    if (text::starts_with(file, here)) {
      file.erase(0, here.size());
    }
  }
  return file;
}

std::string own_path() {
  std::array<char, PATH_MAX> path{};
  const ssize_t size = readlink("/proc/self/exe", path.data(), path.size());
  return {path.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

call_stack current_stack() {
  std::array<void*, deepest_stack> returns{};
  call_stack stack(backtrace(returns.data(), deepest_stack));
  for (std::size_t depth = 0; depth < stack.size(); ++depth) {
    // A return address may already belong to the next line.
    stack[depth] = reinterpret_cast<std::uintptr_t>(returns[depth]) - 1;
  }
  return stack;
}

std::vector<text::source_location> users_lines(const call_stack& stack) {
  return users_lines(in_modules(stack));
}

std::vector<text::source_location> users_lines(const std::vector<code_address>& stack) {
  std::vector<text::source_location> places;
  for (const stack_frame& frame : frames_at(stack)) {
    if (frame.where.line != 0) {
      places.push_back(frame.where);
    }
  }
  return places;
}

std::string describe_stack(const call_stack& stack) {
  std::string description;
  for (const stack_frame& frame : frames_at(in_modules(stack))) {
    description += (description.empty() ? "" : ", called from ") + frame.name();
  }
  return description;
}

rules::site call_site_finder::current() {
  const auto [entry, is_new] = sites_.try_emplace(current_stack(), sites_.size() + 1);
  if (is_new) {
    stacks_.push_back(&entry->first);
  }
  return entry->second;
}

std::vector<text::source_location> call_site_finder::resolve(rules::site site) const {
  if (site == rules::no_site || site > stacks_.size()) {
    return {};
  }
  return users_lines(*stacks_[site - 1]);
}

}  // namespace is31sim::session
