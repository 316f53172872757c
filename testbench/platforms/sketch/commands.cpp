#include "testbench/platforms/sketch/commands.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <map>
#include <system_error>
#include <utility>

#include "testbench/support/os/files.h"
#include "testbench/support/os/process.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::sketch {
namespace {

pid_t start_command(const command& job) {
  const os::descriptor log(
      open(job.log_file.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (!log.is_open()) {
    throw text::output_error(
        fmt::format("cannot write {}: {}", text::printable(job.log_file), std::strerror(errno)));
  }
  try {
    return os::start_process(job.words, {"", log.number(), log.number(), nullptr});
  } catch (const std::system_error& error) {
    throw text::input_error(
        fmt::format("cannot run the compiler {}: {}; install g++, or name another in IS31SIM_CXX",
                    text::quote(job.words[0]), error.code().message()));
  }
}

}  // namespace

void run_commands(const std::vector<command*>& commands) {
  std::signal(SIGCHLD, SIG_DFL);  // if our parent ignored it, no status would be kept
  const std::size_t most_at_once = std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L);
  std::map<pid_t, command*> running;
  for (auto next = commands.begin(); next != commands.end() || !running.empty();) {
    if (next != commands.end() && running.size() < most_at_once) {
      running[start_command(**next)] = *next;
      ++next;
      continue;
    }
    int status = 0;
    if (const auto ended = running.extract(wait(&status))) {
      ended.mapped()->succeeded = status == 0;
    }
  }
}

void replace_process(const std::vector<std::string>& words) try {
  os::replace_process(words);
} catch (const std::system_error& error) {
  throw text::output_error(
      fmt::format("cannot run {}: {}; set XDG_CACHE_HOME to a folder that allows programs",
                  text::printable(words[0]), error.code().message()));
}

std::set<std::string> prerequisites_in(const std::string& rules) {
  std::set<std::string> files;
  std::string file;
  const auto end_file = [&] {
    if (!file.empty()) {
      files.insert(std::exchange(file, {}));
    }
  };
  for (std::size_t at = std::min(rules.find(':'), rules.size()) + 1;
       at < rules.size() && rules[at] != '\n'; ++at) {
    const std::string_view pair = std::string_view(rules).substr(at, 2);
    if (pair == "\\ " || pair == "\\#" || pair == "\\\t" || pair == "$$") {
      file += rules[++at];
    } else if (pair == "\\\n" || rules[at] == ' ') {
      at += rules[at] == ' ' ? 0 : 1;
      end_file();
    } else {
      file += rules[at];
    }
  }
  end_file();
  return files;
}

}  // namespace is31sim::sketch
