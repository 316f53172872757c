#include "testbench/platforms/qmk/check/source_copies.h"

#include <fmt/format.h>

#include <filesystem>

#include "testbench/platforms/qmk/check/tokens.h"
#include "testbench/session/call_stack.h"
#include "testbench/support/os/files.h"
#include "testbench/support/text/strings.h"

namespace is31sim::qmk {
namespace {

std::string c_string(std::string_view raw) {
  std::string literal = "\"";
  for (const char letter : raw) {
    literal += letter == '"' || letter == '\\' || letter == '\n'
                   ? fmt::format("\\{:03o}", static_cast<int>(letter))
                   : std::string{letter};
  }
  return literal + '"';
}

// What follows #include; empty for any other line.
std::string_view include_operand(std::string_view line) {
  constexpr std::string_view directive = "include";
  if (!text::starts_with(line, "#")) {
    return {};
  }
  line = text::trim(line.substr(1));
  return text::starts_with(line, directive) ? text::trim(line.substr(directive.size())) : "";
}

}  // namespace

source_copies::source_copies(const keyboard_folder& folder) : folder_(folder) {}

std::string source_copies::find(const std::string& name) const {
  if (const std::vector<std::string> own = folder_.files_named(name); !own.empty()) {
    return own.back();
  }
  const bool is_from_root =
      text::starts_with(name, "drivers/led/") || text::starts_with(name, "keyboards/");
  for (const char* place :
       {is_from_root ? "" : "drivers/led/issi/", "drivers/led/", "keyboards/"}) {
    if (std::string path = fmt::format("{}/{}{}", folder_.tree, place, name); is_file(path)) {
      return path;
    }
  }
  return "";
}

std::string source_copies::included_by(const std::string& path, std::string_view operand) const {
  if (text::starts_with(operand, "QMK_KEYBOARD_H")) {
    const std::vector<std::string> headers = folder_.own_files(".h");
    return headers.empty() ? "" : headers.back();
  }
  const std::string name(operand.substr(1, operand.find_first_of("\">", 1) - 1));
  const std::string beside = os::path_beside(path, name);
  return operand[0] == '"' && is_file(beside) ? beside : find(name);
}

std::string source_copies::include(const std::string& path) {
  const std::string real = std::filesystem::canonical(path);
  const auto [entry, is_new] = names_.emplace(real, fmt::format("copy{}.h", names_.size()));
  if (is_new) {
    const std::string source = read_text(session::shortened_path(real));
    std::string copy = fmt::format("#line 1 {}\n", c_string(real));
    for (const std::string_view line : text::split(source, '\n')) {
      const std::string_view operand = include_operand(line);
      if (operand.empty()) {
        copy.append(line).push_back('\n');
        continue;
      }
      const std::string included = included_by(real, operand);
      const std::string own = included.empty() ? "\n" : include(included);
      // A comment may begin or end on this line.
      const std::size_t comment = std::min(operand.find("/*"), operand.find("*/"));
      copy += own.substr(0, own.size() - 1);
      copy.append(comment < operand.find("//") ? operand.substr(comment) : "").push_back('\n');
    }
    texts_[entry->second] = copy;
  }
  return fmt::format("#include \"{}\"\n", entry->second);
}

std::vector<std::string> source_copies::originals() const {
  std::vector<std::string> paths;
  paths.reserve(names_.size());
  for (const auto& [path, copy] : names_) {
    paths.push_back(path);
  }
  return paths;
}

}  // namespace is31sim::qmk
