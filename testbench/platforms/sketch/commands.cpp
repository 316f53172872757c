#include "testbench/platforms/sketch/commands.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <map>
#include <utility>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::sketch {
namespace {

std::vector<char*> argv_of(std::vector<std::string>& words) {
  std::vector<char*> argv(words.size() + 1, nullptr);
  std::transform(words.begin(), words.end(), argv.begin(),
                 [](std::string& word) { return word.data(); });
  return argv;
}

pid_t start_command(command& job) {
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, job.log_file.c_str(),
                                   O_WRONLY | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
  posix_spawn_file_actions_adddup2(&streams, STDERR_FILENO, STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, job.words[0].c_str(), &streams, nullptr,
                                 argv_of(job.words).data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (error != 0) {
    throw text::input_error(
        fmt::format("cannot run the compiler {}: {}; install g++, or name another in IS31SIM_CXX",
                    text::quote(job.words[0]), std::strerror(error)));
  }
  return child;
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

void replace_process(std::vector<std::string> words) {
  execv(words[0].c_str(), argv_of(words).data());
  throw text::output_error(
      fmt::format("cannot run {}: {}; set XDG_CACHE_HOME to a folder that allows programs",
                  text::printable(words[0]), std::strerror(errno)));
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
