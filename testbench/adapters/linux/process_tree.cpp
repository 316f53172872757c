#include "testbench/adapters/linux/process_tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <linux/filter.h>
#include <linux/i2c-dev.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <system_error>

#include "testbench/adapters/linux/protocol.h"
#include "testbench/session/child_process.h"
#include "testbench/text/strings.h"

namespace is31sim::linux_exec {
namespace {

// The library answers i2c-dev's ioctls itself. One that reaches the kernel comes from a process
// that has got past the library, such as a static child, and could reach real hardware.
void refuse_real_i2c_calls() {
  constexpr std::uint32_t request_word =
      offsetof(seccomp_data, args[1]) + (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 4 : 0);
  std::array<sock_filter, 7> filter{{
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_ioctl, 0, 4),
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, request_word),
      BPF_JUMP(BPF_JMP | BPF_JGE | BPF_K, I2C_RETRIES, 0, 2),
      BPF_JUMP(BPF_JMP | BPF_JGT | BPF_K, I2C_SMBUS, 1, 0),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  }};
  const sock_fprog program{filter.size(), filter.data()};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
      prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0) {
    fmt::print(stderr, "is31sim: no seccomp here, so a static child could reach a real I2C bus\n");
  }
}

void prepend_to(const char* variable, const std::string& value) {
  const char* given = std::getenv(variable);
  setenv(variable, (given != nullptr ? value + ":" + given : value).c_str(), 1);
}

[[noreturn]] void become(const launch& command, const std::string& library,
                         const std::string& socket_name) {
  setenv(IS31SIM_SOCKET_VARIABLE, socket_name.c_str(), 1);
  setenv(IS31SIM_BUS_VARIABLE, std::to_string(command.bus_number).c_str(), 1);
  setenv(IS31SIM_LIBRARY_VARIABLE, library.c_str(), 1);
  prepend_to("LD_PRELOAD", library);
  // A program built with AddressSanitizer would otherwise refuse to come after our library.
  prepend_to("ASAN_OPTIONS", "verify_asan_link_order=0");
  if (command.output_to_stderr) {
    dup2(STDERR_FILENO, STDOUT_FILENO);
  }
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_DFL);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  refuse_real_i2c_calls();

  std::vector<char*> words;
  words.reserve(command.words.size() + 1);
  for (const std::string& word : command.words) {
    words.push_back(const_cast<char*>(word.c_str()));
  }
  words.push_back(nullptr);
  execvp(command.executable.c_str(), words.data());
  fmt::print(stderr, "is31sim: cannot run {}: {}\n", text::quote(command.executable),
             std::strerror(errno));
  _exit(127);
}

std::string process_file(pid_t process, const char* name) {
  const int file = open(fmt::format("/proc/{}/{}", process, name).c_str(), O_RDONLY | O_CLOEXEC);
  return file < 0 ? "" : session::drain(file);
}

double processor_seconds_of(pid_t process) {
  clockid_t clock{};
  timespec used{};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0) {
    return 0;
  }
  return static_cast<double>(used.tv_sec) + static_cast<double>(used.tv_nsec) * 1e-9;
}

}  // namespace

process_tree::process_tree(const launch& command, const std::string& socket_name)
    : mark_(IS31SIM_SOCKET_VARIABLE "=" + socket_name + '\0') {
  std::string library = command.library;
  // LD_PRELOAD has no way to quote these.
  if (library.find_first_of(" :") != std::string::npos) {
    library_ = text::descriptor{open(library.c_str(), O_RDONLY | O_CLOEXEC)};
    library = fmt::format("/proc/{}/fd/{}", getpid(), library_.number());
  }
  std::fflush(nullptr);
  command_ = fork();
  if (command_ < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot start the command");
  }
  if (command_ == 0) {
    become(command, library, socket_name);
  }
  end_signal_ = text::descriptor{static_cast<int>(syscall(SYS_pidfd_open, command_, 0))};
}

process_tree::~process_tree() {
  if (status()) {
    return;
  }
  // Stopped first, so that no shell lives to report the death of its child.
  kill(command_, SIGSTOP);
  constexpr int most_rounds = 100;
  for (int round = 0; round < most_rounds; ++round) {
    const std::vector<pid_t> left = members();
    for (const int signal : {SIGSTOP, SIGKILL}) {
      for (const pid_t member : left) {
        kill(member, signal);
      }
    }
    if (left.empty()) {
      break;
    }
  }
  kill(command_, SIGKILL);
  while (waitpid(command_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<int> process_tree::status() {
  if (int found = 0; !status_ && waitpid(command_, &found, WNOHANG) == command_) {
    status_ = found;
  }
  return status_;
}

std::vector<pid_t> process_tree::members() const {
  std::vector<pid_t> found;
  if (DIR* processes = opendir("/proc")) {
    while (const dirent* entry = readdir(processes)) {
      const pid_t process = std::atoi(entry->d_name);
      if (process > 0 && process_file(process, "environ").find(mark_) != std::string::npos) {
        found.push_back(process);
      }
    }
    closedir(processes);
  }
  return found;
}

std::optional<std::string> process_tree::find_spinning(double seconds) {
  for (const pid_t member : members()) {
    const double used = processor_seconds_of(member);
    if (used - processor_seconds_.try_emplace(member, used).first->second >= seconds) {
      const std::string name = process_file(member, "comm");
      return name.substr(0, name.find('\n'));
    }
  }
  return std::nullopt;
}

}  // namespace is31sim::linux_exec
