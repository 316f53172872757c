// Runs commands as a user would, in a folder of the test's own.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace is31sim::tests {

struct command_result {
  int status = 0;  // 128 + n after signal n
  std::string out;
  std::string err;
};
std::ostream& operator<<(std::ostream& stream, const command_result& result);

// One word for the shell.
std::string shell_word(const std::string& text);

// A temporary folder, removed with all that it holds.
class sandbox {
 public:
  sandbox();
  sandbox(const sandbox&) = delete;
  sandbox& operator=(const sandbox&) = delete;
  ~sandbox();

  // Runs a bash script in the folder, with the built `is31sim` first on PATH and no input.
  command_result run(const std::string& script) const;

  std::string path(const std::string& name) const;
  void write(const std::string& name, const std::string& contents) const;  // makes its folders
  std::string read(const std::string& name) const;                         // throws if absent
  bool has(const std::string& name) const;
  std::vector<std::string> files() const;  // sorted, hidden ones too

 private:
  std::string root_;
};

}  // namespace is31sim::tests
