#include "testbench/support/os/child_process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <utility>

#include "testbench/support/os/files.h"
#include "testbench/support/os/process.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/packing.h"

namespace is31sim::os {
namespace {

std::atomic<pid_t> running_child{0};

}  // namespace

void forward_signal_to_child(int signal_number) {
  if (const pid_t child = running_child; child != 0) {
    kill(child, signal_number);
  }
}

void silence_standard_streams() {
  const int nowhere = open("/dev/null", O_RDWR);
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    dup2(nowhere, descriptor);
  }
  close(nowhere);
}

child_process::child_process() {
  std::fflush(nullptr);  // or the child would print it again
  std::array<int, 2> ends{};
  child_ = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child_ < 0) {
    throw text::output_error(fmt::format("cannot start a process: {}", std::strerror(errno)));
  }
  pipe_ = ends[is_child() ? 1 : 0];
  close(ends[is_child() ? 0 : 1]);
  running_child = child_;
}

void child_process::send(const std::string& reply) const {
  descriptor(pipe_).write_all(text::pack({reply}));
}

child_process::outcome child_process::wait() const {
  std::vector<std::string> replies = text::unpack(drain(pipe_));
  const int status = wait_for(child_);
  running_child = 0;
  outcome ended;
  if (!replies.empty()) {
    ended.reply = std::move(replies.front());
  }
  ended.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  ended.exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
  return ended;
}

std::string describe_end(const child_process::outcome& ended) {
  return ended.signal != 0
             ? fmt::format("was killed by signal {} ({})", ended.signal, strsignal(ended.signal))
             : fmt::format("ended abruptly with exit status {}", ended.exit_status);
}

}  // namespace is31sim::os
