#include "testbench/session/child_process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <utility>

#include "testbench/session/interrupt.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/files.h"

namespace is31sim::session {

void silence_standard_streams() {
  const int nowhere = open("/dev/null", O_RDWR);
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    dup2(nowhere, descriptor);
  }
  close(nowhere);
}

std::string pack(const std::vector<std::string>& fields) {
  std::string packed;
  for (const std::string& field : fields) {
    const std::size_t size = field.size();
    packed.append(reinterpret_cast<const char*>(&size), sizeof size).append(field);
  }
  return packed;
}

std::vector<std::string> unpack(std::string_view packed) {
  std::vector<std::string> fields;
  std::size_t size = 0;
  while (packed.size() >= sizeof size) {
    std::memcpy(&size, packed.data(), sizeof size);
    packed.remove_prefix(sizeof size);
    if (size > packed.size()) {
      break;
    }
    fields.emplace_back(packed.substr(0, size));
    packed.remove_prefix(size);
  }
  return fields;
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
  forward_signals_to(child_);
}

void child_process::send(const std::string& reply) const {
  text::descriptor(pipe_).write_all(pack({reply}));
}

child_process::outcome child_process::wait() const {
  std::vector<std::string> replies = unpack(drain(pipe_));
  int status = 0;
  while (waitpid(child_, &status, 0) < 0 && errno == EINTR) {
  }
  forward_signals_to(0);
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

std::string drain(int descriptor) {
  std::string contents;
  std::array<char, 4096> buffer{};
  while (true) {
    const ssize_t count = read(descriptor, buffer.data(), buffer.size());
    if (count > 0) {
      contents.append(buffer.data(), count);
    } else if (count == 0 || errno != EINTR) {
      close(descriptor);
      return contents;
    }
  }
}

}  // namespace is31sim::session
