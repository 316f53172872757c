#include "testbench/support/os/process.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "testbench/support/os/files.h"

namespace is31sim::os {
namespace {

[[noreturn]] void throw_system_error(int error) {
  throw std::system_error(error, std::generic_category());
}

struct pipe_ends {
  descriptor reader;
  descriptor writer;
};

pipe_ends open_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw_system_error(errno);
  }
  return {descriptor(ends[0]), descriptor(ends[1])};
}

std::vector<char*> argv_of(std::vector<std::string>& words) {
  std::vector<char*> argv(words.size() + 1, nullptr);
  std::transform(words.begin(), words.end(), argv.begin(),
                 [](std::string& word) { return word.data(); });
  return argv;
}

void redirect(int stream, int target) {
  if (target >= 0) {
    dup2(target, stream);
    fcntl(stream, F_SETFD, 0);  // dup2 leaves close-on-exec set if the two are one
  }
}

}  // namespace

// Not posix_spawn, which can run none of our code in the new process.
pid_t start_process(std::vector<std::string> words, const process_options& options) {
  const std::vector<char*> argv = argv_of(words);
  pipe_ends failure = open_pipe();  // carries errno if exec fails, and closes if it succeeds
  const pid_t child = fork();
  if (child < 0) {
    throw_system_error(errno);
  }
  if (child == 0) {
    redirect(STDOUT_FILENO, options.output);
    redirect(STDERR_FILENO, options.errors);
    if (options.before_exec) {
      options.before_exec();
    }
    execvp(options.program.empty() ? argv[0] : options.program.c_str(), argv.data());
    failure.writer.write_all(std::to_string(errno));
    _exit(EXIT_FAILURE);
  }
  failure.writer.close();
  if (const std::string error = drain(failure.reader.release()); !error.empty()) {
    wait_for(child);
    throw_system_error(std::stoi(error));
  }
  return child;
}

void replace_process(std::vector<std::string> words) {
  const std::vector<char*> argv = argv_of(words);
  execv(argv[0], argv.data());
  throw_system_error(errno);
}

int wait_for(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

std::string output_of(std::vector<std::string> words) try {
  pipe_ends printed = open_pipe();
  const descriptor nowhere(open("/dev/null", O_WRONLY | O_CLOEXEC));
  const pid_t child =
      start_process(std::move(words), {"", printed.writer.number(), nowhere.number(), nullptr});
  printed.writer.close();
  std::string output = drain(printed.reader.release());
  wait_for(child);
  return output;
} catch (const std::system_error&) {
  return "";
}

}  // namespace is31sim::os
