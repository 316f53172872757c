#include "testbench/platforms/linux/process_tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <linux/filter.h>
#include <linux/i2c-dev.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <functional>
#include <sstream>
#include <system_error>
#include <thread>
#include <utility>

#include "testbench/platforms/linux/protocol.h"
#include "testbench/support/os/files.h"
#include "testbench/support/os/process.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::linux_exec {
namespace {

// The library answers i2c-dev's ioctls itself. One that reaches the kernel comes from a process
// that has got past the library, such as a static child, and could reach real hardware.
void block_real_i2c_calls() {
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

// In the new process, before it becomes the command.
void prepare_command(const launch& command, const std::string& library,
                     const std::string& socket_name, const std::string& clocks_path) {
  setenv(IS31SIM_CLOCKS_VARIABLE, clocks_path.c_str(), 1);
  setenv(IS31SIM_SOCKET_VARIABLE, socket_name.c_str(), 1);
  std::string buses;
  for (const int number : command.buses) {
    buses += fmt::format("{}{}", buses.empty() ? "" : " ", number);
  }
  setenv(IS31SIM_BUS_VARIABLE, buses.c_str(), 1);
  setenv(IS31SIM_LIBRARY_VARIABLE, library.c_str(), 1);
  prepend_to("LD_PRELOAD", library);
  // A program built with AddressSanitizer would otherwise refuse to come after our library.
  prepend_to("ASAN_OPTIONS", "verify_asan_link_order=0");
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_DFL);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  block_real_i2c_calls();
}

std::string process_file(pid_t process, const std::string& name) {
  const int file = open(fmt::format("/proc/{}/{}", process, name).c_str(), O_RDONLY | O_CLOEXEC);
  return file < 0 ? "" : os::drain(file);
}

std::vector<pid_t> threads_of(pid_t process) {
  std::vector<pid_t> threads;
  if (DIR* folder = opendir(fmt::format("/proc/{}/task", process).c_str())) {
    while (const dirent* entry = readdir(folder)) {
      if (const pid_t thread = std::atoi(entry->d_name); thread > 0) {
        threads.push_back(thread);
      }
    }
    closedir(folder);
  }
  return threads;
}

std::vector<pid_t> children_of(pid_t process, pid_t thread) {
  const std::string list = process_file(process, fmt::format("task/{}/children", thread));
  std::vector<pid_t> children;
  for (const std::string_view word : text::split(list, ' ')) {
    if (!word.empty()) {
      children.push_back(std::atoi(word.data()));
    }
  }
  return children;
}

// A thread that waits for a disk counts too: it goes on without any other waking it.
bool is_running(const std::string& status) {
  return status.find("\nState:\tR") != std::string::npos ||
         status.find("\nState:\tD") != std::string::npos;
}

bool hears_our_signal(const std::string& status) {
  constexpr std::string_view caught = "\nSigCgt:";
  const std::size_t at = status.find(caught);
  return at != std::string::npos &&
         (std::strtoull(&status[at + caught.size()], nullptr, 16) >> (IS31SIM_SIGNAL - 1) & 1U) !=
             0;
}

bool is_ours(pid_t process, unsigned long descriptor, int our_stream) {
  struct stat ours {};
  struct stat theirs {};
  return fstat(our_stream, &ours) == 0 &&
         stat(fmt::format("/proc/{}/fd/{}", process, descriptor).c_str(), &theirs) == 0 &&
         ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

blockage blockage_of(pid_t process, pid_t thread) {
  long call = -1;
  unsigned long first_argument = 0;
  std::istringstream{process_file(process, fmt::format("task/{}/syscall", thread))} >> call >>
      std::hex >> first_argument;
  switch (call) {
    case SYS_futex:
    case SYS_wait4:
    case SYS_waitid:
    case SYS_rt_sigsuspend:
    case SYS_rt_sigtimedwait:
      return blockage::each_other;
    case SYS_read:
    case SYS_readv:
      return is_ours(process, first_argument, STDIN_FILENO) ? blockage::outside
                                                            : blockage::descriptors;
    case SYS_write:  // a pager may hold it up
    case SYS_writev:
      return is_ours(process, first_argument, STDOUT_FILENO) ||
                     is_ours(process, first_argument, STDERR_FILENO)
                 ? blockage::outside
                 : blockage::descriptors;
    case SYS_nanosleep:  // of a child that has got past the library
    case SYS_clock_nanosleep:
      return blockage::outside;
    default:
      return isatty(STDIN_FILENO) != 0 ? blockage::outside : blockage::descriptors;
  }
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

process_tree::process_tree(const launch& command, const std::string& socket_name,
                           const std::string& clocks_path)
    : earlier_children_(children_of(getpid(), getpid())) {
  // Orphans become our children, and so stay in sight.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  std::signal(SIGCHLD, SIG_DFL);  // if our parent ignored it, no status would be kept
  std::string library = command.library;
  // LD_PRELOAD has no way to quote these.
  if (library.find_first_of(" :") != std::string::npos) {
    library_ = os::descriptor{open(library.c_str(), O_RDONLY | O_CLOEXEC)};
    library = fmt::format("/proc/{}/fd/{}", getpid(), library_.number());
  }
  std::fflush(nullptr);  // so that our output comes before the command's
  try {
    command_ = os::start_process(
        command.words, {command.executable, command.output_to_stderr ? STDERR_FILENO : -1, -1,
                        [&] { prepare_command(command, library, socket_name, clocks_path); }});
  } catch (const std::system_error& error) {
    throw text::input_error(
        fmt::format("cannot run {}: {}", text::quote(command.executable), error.code().message()));
  }
  end_signal_ = os::descriptor{static_cast<int>(syscall(SYS_pidfd_open, command_, 0))};
}

process_tree::~process_tree() {
  // Children before their parents, and a pipeline from its start, so that output is passed on.
  const std::function<void(pid_t)> flush_family = [&](pid_t process) {
    for (const pid_t thread : threads_of(process)) {
      const std::vector<pid_t> children = children_of(process, thread);
      std::for_each(children.begin(), children.end(), flush_family);
    }
    flush_output(process);
  };
  const std::vector<pid_t> eldest = roots();
  std::for_each(eldest.begin(), eldest.end(), flush_family);

  constexpr int most_rounds = 100;
  for (int round = 0; round < most_rounds; ++round) {
    const std::vector<pid_t> left = take_census().processes;
    if (left.empty()) {
      break;
    }
    // Stopped first, so that no shell lives to report the death of its child.
    for (const int signal : {SIGSTOP, SIGKILL}) {
      for (const pid_t member : left) {
        kill(member, signal);
      }
    }
    // Parents come first, so each is our child by its turn.
    for (const pid_t member : left) {
      if (int found = 0; waitpid(member, &found, 0) == command_) {
        status_ = found;
      }
    }
  }
}

std::optional<int> process_tree::status() {
  int found = 0;
  for (pid_t ended = 0; (ended = waitpid(-1, &found, WNOHANG)) > 0;) {
    if (ended == command_) {
      status_ = found;
      end_signal_.close();
    }
  }
  return status_;
}

void process_tree::flush_output(pid_t process) {
  using namespace std::chrono_literals;
  const auto began = std::chrono::steady_clock::now();
  if (!hears_our_signal(process_file(process, "status")) || kill(process, IS31SIM_SIGNAL) != 0) {
    return;
  }
  // It stops when it is done, and those that read from it get a moment more.
  const auto patience = [&] {
    return process_file(process, "status").find("\nState:\tT") != std::string::npos ? 200ms
                                                                                    : 3000ms;
  };
  while (is_busy(0) && std::chrono::steady_clock::now() - began < patience()) {
    std::this_thread::sleep_for(200us);
  }
}

std::vector<pid_t> process_tree::roots() const {
  std::vector<pid_t> processes;
  if (!status_) {
    processes.push_back(command_);
  }
  for (const pid_t child : children_of(getpid(), getpid())) {
    if (child != command_ &&
        std::count(earlier_children_.begin(), earlier_children_.end(), child) == 0) {
      processes.push_back(child);
    }
  }
  return processes;
}

process_tree::census process_tree::take_census(pid_t ignored_thread) const {
  census found{roots(), {}};
  for (std::size_t next = 0; next < found.processes.size(); ++next) {
    const pid_t process = found.processes[next];
    for (const pid_t thread : threads_of(process)) {
      if (thread != ignored_thread) {
        found.threads.push_back(process_file(process, fmt::format("task/{}/status", thread)));
      }
      const std::vector<pid_t> children = children_of(process, thread);
      found.processes.insert(found.processes.end(), children.begin(), children.end());
    }
  }
  return found;
}

// One thread may wake another while they are counted. A status has the number of context switches,
// so two counts that are alike rule that out.
bool process_tree::is_busy(pid_t ignored) {
  while (true) {
    std::vector<std::string> threads = take_census(ignored).threads;
    if (std::any_of(threads.begin(), threads.end(), is_running)) {
      return true;
    }
    if (threads == threads_last_seen_) {
      return false;
    }
    threads_last_seen_ = std::move(threads);
  }
}

std::optional<standstill> process_tree::find_standstill() {
  const census found = take_census();
  std::string switches;
  bool is_blocked = true;
  for (const std::string& status : found.threads) {
    // One that is stopped, as by a debugger, is not blocked.
    is_blocked &= status.find("\nState:\tS") != std::string::npos ||
                  status.find("\nState:\tZ") != std::string::npos;
    switches += status.substr(std::min(status.find("\nvoluntary_ctxt"), status.size()));
  }
  const auto now = std::chrono::steady_clock::now();
  if (std::exchange(switches_, switches) != switches || !is_blocked) {
    still_since_ = now;
    return std::nullopt;
  }
  standstill still{blockage::each_other, now - still_since_};
  for (const pid_t process : found.processes) {
    for (const pid_t thread : threads_of(process)) {
      still.on = std::max(still.on, blockage_of(process, thread));
    }
  }
  return still;
}

std::optional<std::string> process_tree::find_spinning(double seconds) {
  for (const pid_t member : take_census().processes) {
    const double used = processor_seconds_of(member);
    if (used - processor_seconds_.try_emplace(member, used).first->second >= seconds) {
      const std::string name = process_file(member, "comm");
      return name.substr(0, name.find('\n'));
    }
  }
  return std::nullopt;
}

}  // namespace is31sim::linux_exec
