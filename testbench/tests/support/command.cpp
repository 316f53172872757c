#include "testbench/tests/support/command.h"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace is31sim::tests {

std::ostream& operator<<(std::ostream& stream, const command_result& result) {
  return stream << "exit status " << result.status << "\nstandard output:\n"
                << result.out << "standard error:\n"
                << result.err;
}

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char letter : text) {
    word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  }
  return word + "'";
}

sandbox::sandbox() : root_(std::filesystem::temp_directory_path() / "is31sim-test-XXXXXX") {
  if (mkdtemp(root_.data()) == nullptr) {
    throw std::runtime_error("cannot make " + root_);
  }
  // The captured output lies beside the working folder, where files() does not see it.
  std::filesystem::create_directory(root_ + "/work");
}

sandbox::~sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

command_result sandbox::run(const std::string& script) const {
  const std::string command = "cd " + shell_word(path("")) +
                              " && PATH=" + shell_word(IS31SIM_BIN_DIR) + ":\"$PATH\" bash -c " +
                              shell_word(script) + " </dev/null >../out 2>../err";
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../out"),
          read("../err")};
}

std::string sandbox::path(const std::string& name) const { return root_ + "/work/" + name; }

void sandbox::write(const std::string& name, const std::string& contents) const {
  std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << contents;
}

std::string sandbox::read(const std::string& name) const {
  const std::ifstream file(path(name), std::ios::binary);
  if (!file) {
    throw std::runtime_error("there is no file " + name);
  }
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

bool sandbox::has(const std::string& name) const { return std::filesystem::exists(path(name)); }

std::vector<std::string> sandbox::files() const {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(path(""))) {
    names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace is31sim::tests
