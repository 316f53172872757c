#include "testbench/support/os/child_process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <utility>

#include "testbench/support/os/process.h"
#include "testbench/support/text/errors.h"

namespace is31sim::os {
namespace {

constexpr std::uint64_t pipe_block_bytes = 64 << 10;

struct running_child {
  std::atomic<pid_t> process{0};
  int pipe = -1;
};

// A fixed table, so that a signal handler can walk it.
std::array<running_child, most_children> running_children;

running_child* entry_of(pid_t process) {
  const auto found = std::find_if(running_children.begin(), running_children.end(),
                                  [&](const running_child& one) { return one.process == process; });
  return found != running_children.end() ? &*found : nullptr;
}

void forget_siblings() {
  for (running_child& sibling : running_children) {
    if (sibling.process != 0) {
      sibling.process = 0;
      close(sibling.pipe);
    }
  }
}

// A signal that came between a fork and its entry in the table would miss the child.
class signals_held {
 public:
  signals_held() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  signals_held(const signals_held&) = delete;
  ~signals_held() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

bool read_exactly(int pipe, void* into, std::size_t size) {
  for (char* next = static_cast<char*>(into); size > 0;) {
    const ssize_t count = read(pipe, next, size);
    if (count > 0) {
      next += count;
      size -= count;
    } else if (count == 0 || errno != EINTR) {
      return false;
    }
  }
  return true;
}

}  // namespace

reply reply_of(std::string only_field) {
  reply fields;
  fields.emplace_back(std::move(only_field));
  return fields;
}

void forward_signal_to_children(int signal_number) {
  for (const running_child& child : running_children) {
    if (const pid_t process = child.process; process != 0) {
      kill(process, signal_number);
    }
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
  const pid_t parent = getpid();
  const signals_held held;
  std::array<int, 2> ends{-1, -1};
  child_ = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  descriptor reader(ends[0]);
  descriptor writer(ends[1]);
  if (child_ < 0) {
    throw text::output_error(fmt::format("cannot start a process: {}", std::strerror(errno)));
  }
  pipe_ = (is_child() ? writer : reader).release();
  if (is_child()) {
    forget_siblings();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) {
      _exit(EXIT_FAILURE);
    }
  } else if (running_child* const entry = entry_of(0)) {
    entry->pipe = pipe_;
    entry->process = child_;
  }
}

// The number of fields, their sizes, and their contents.
bool child_process::send(const reply& fields) const {
  std::vector<std::uint64_t> head{fields.size()};
  head.reserve(fields.size() + 1);
  for (const spool& field : fields) {
    head.push_back(field.size());
  }
  std::string block(reinterpret_cast<const char*>(head.data()), head.size() * sizeof head[0]);
  descriptor writer(pipe_);
  bool is_heard = true;
  const auto flush = [&] {
    is_heard = is_heard && writer.write_all(block);
    block.clear();
  };
  for (const spool& field : fields) {
    field.for_each_piece([&](std::string_view piece) {
      if (block.append(piece).size() >= pipe_block_bytes) {
        flush();
      }
    });
  }
  flush();
  writer.release();
  return is_heard;
}

std::optional<reply> child_process::receive() const {
  constexpr std::uint64_t most_fields = 64;  // firmware that has run wild may write anything
  std::uint64_t count = 0;
  if (!read_exactly(pipe_, &count, sizeof count) || count > most_fields) {
    return std::nullopt;
  }
  std::vector<std::uint64_t> sizes(count);
  if (!read_exactly(pipe_, sizes.data(), count * sizeof count)) {
    return std::nullopt;
  }
  reply fields(count);
  std::string block;
  for (std::size_t index = 0; index < count; ++index) {
    while (fields[index].size() < sizes[index]) {
      block.resize(std::min(sizes[index] - fields[index].size(), pipe_block_bytes));
      if (!read_exactly(pipe_, block.data(), block.size())) {
        return std::nullopt;
      }
      fields[index].append(block);
    }
  }
  return fields;
}

child_process::outcome child_process::wait() const {
  std::optional<reply> sent = receive();
  drain(pipe_);
  outcome ended = reap();
  ended.reply = std::move(sent);
  return ended;
}

void child_process::dismiss(int signal_number) const {
  kill(child_, signal_number);
  close(pipe_);
  reap();
}

child_process::outcome child_process::reap() const {
  const int status = wait_for(child_);
  if (running_child* const entry = entry_of(child_)) {
    entry->process = 0;
  }
  return {std::nullopt, WIFSIGNALED(status) ? WTERMSIG(status) : 0,
          WIFEXITED(status) ? WEXITSTATUS(status) : 0};
}

std::string describe_end(const child_process::outcome& ended) {
  return ended.signal != 0
             ? fmt::format("was killed by signal {} ({})", ended.signal, strsignal(ended.signal))
             : fmt::format("ended abruptly with exit status {}", ended.exit_status);
}

}  // namespace is31sim::os
