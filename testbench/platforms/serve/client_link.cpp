#include "testbench/platforms/serve/client_link.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <system_error>

#include "testbench/session/console.h"
#include "testbench/session/interrupt.h"
#include "testbench/support/os/child_process.h"
#include "testbench/support/os/process.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::serve {
namespace {

constexpr std::size_t longest_request = 32768;
// Waits are counted in these, so that time spent suspended by Ctrl-Z is not held against a client.
constexpr std::chrono::milliseconds wait_slice{50};
constexpr std::chrono::seconds time_to_leave{2};

void stop_if_interrupted() {
  if (session::was_interrupted()) {
    throw run_stopped{run_ending::interrupted};
  }
}

bool becomes_ready(int descriptor, short events) {
  pollfd awaited{descriptor, events, 0};
  return poll(&awaited, 1, wait_slice.count()) > 0;
}

}  // namespace

client_link::client_link(const client& wanted, const simulation& board, bool silent)
    : patience_(wanted.patience) {
  if (wanted.command) {
    start(wanted, board, silent);
  } else {
    accept_at(wanted.socket_path);
  }
}

client_link::~client_link() {
  if (process_ != 0) {
    kill(process_, SIGKILL);
    os::wait_for(process_);
  }
}

void client_link::start(const client& wanted, const simulation& board, bool silent) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "socketpair");
  }
  socket_ = os::descriptor(ends[0]);
  const os::descriptor theirs(ends[1]);
  const auto prepare = [&] {
    setenv("IS31SIM_FD", std::to_string(fcntl(theirs.number(), F_DUPFD, 3)).c_str(), 1);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (silent) {
      os::silence_standard_streams();
    }
  };
  const std::vector<std::string> words = wanted.command(board);
  std::signal(SIGCHLD, SIG_DFL);  // if our parent ignored it, no status would be kept
  std::fflush(nullptr);           // so that our output comes before the command's
  try {
    process_ =
        os::start_process(words, {"", wanted.output_to_stderr ? STDERR_FILENO : -1, -1, prepare});
  } catch (const std::system_error& error) {
    throw text::input_error(
        fmt::format("cannot run {}: {}", text::quote(words[0]), error.code().message()));
  }
}

void client_link::accept_at(const std::string& path) {
  sockaddr_un address{AF_UNIX, {}};
  if (path.size() >= sizeof address.sun_path) {
    throw text::input_error({"--socket"}, fmt::format("a socket's path has at most {} bytes",
                                                      sizeof address.sun_path - 1));
  }
  path.copy(address.sun_path, path.size());
  const os::descriptor listener(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  fchmod(listener.number(), S_IRUSR | S_IWUSR);
  if (bind(listener.number(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0) {
    throw text::input_error(
        {"--socket"}, fmt::format("cannot make {}: {}", text::quote(path),
                                  errno == EADDRINUSE ? "it exists; remove it, or choose another"
                                                      : std::strerror(errno)));
  }
  listen(listener.number(), 1);
  session::warn(fmt::format("waiting for a client on {}", text::printable(path)));
  while (!socket_.is_open() && !session::was_interrupted()) {
    if (becomes_ready(listener.number(), POLLIN)) {
      socket_ = os::descriptor(accept4(listener.number(), nullptr, nullptr, SOCK_CLOEXEC));
    }
  }
  unlink(path.c_str());
  stop_if_interrupted();
}

bool client_link::has_exited() {
  if (int status = 0; process_ != 0 && waitpid(process_, &status, WNOHANG) == process_) {
    process_ = 0;
    stop_if_interrupted();
    if (WIFSIGNALED(status)) {
      throw client_failure(os::describe_end({{}, WTERMSIG(status)}));
    }
    if (status != 0) {
      throw client_failure(fmt::format("exited with status {}", WEXITSTATUS(status)),
                           client_failure::kind::gave_up);
    }
  }
  return process_ == 0;
}

void client_link::count_wait(picoseconds& waited, picoseconds more, std::string_view doing) const {
  stop_if_interrupted();
  waited += more;
  if (patience_ && waited >= *patience_) {
    throw client_failure(
        fmt::format("hangs: it {} for {}, and was stopped; --timeout allows longer", doing,
                    text::format_duration(*patience_)),
        client_failure::kind::hung);
  }
}

void client_link::wait_until_ready(short events, std::string_view doing) {
  for (picoseconds waited{0}; !becomes_ready(socket_.number(), events);) {
    has_exited();  // a child of its own may keep the socket open
    count_wait(waited, wait_slice, doing);
  }
}

void client_link::reply(std::string_view line) { replies_.append(line).push_back('\n'); }

void client_link::send_replies() {
  while (!replies_.empty()) {
    const ssize_t sent =
        send(socket_.number(), replies_.data(), replies_.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent >= 0) {
      replies_.erase(0, sent);
    } else if (errno == EAGAIN) {
      wait_until_ready(POLLOUT, "read no reply");
    } else {
      replies_.clear();  // it has gone, but what it sent still counts
    }
  }
}

std::optional<std::string_view> client_link::next_line() {
  for (;;) {
    if (const std::size_t end = received_.find('\n', taken_); end != std::string::npos) {
      const std::size_t begin = std::exchange(taken_, end + 1);
      return std::string_view(received_).substr(begin, end - begin);
    }
    received_.erase(0, std::exchange(taken_, 0));
    if (received_.size() > longest_request) {
      throw client_failure(fmt::format("sent over {} bytes with no line feed", longest_request));
    }
    send_replies();
    stop_if_interrupted();
    wait_until_ready(POLLIN, "sent no request");
    std::array<char, longest_request> bytes;
    const ssize_t count = read(socket_.number(), bytes.data(), bytes.size());
    if (count > 0) {
      received_.append(bytes.data(), count);
    } else if (received_.empty()) {
      return std::nullopt;
    } else {
      wait_for_exit();
      throw client_failure("left in the middle of the request " + text::quote(received_));
    }
  }
}

void client_link::wait_for_exit() {
  socket_.close();
  picoseconds waited{0};
  for (std::chrono::microseconds pause{100}; !has_exited();
       pause = std::min<std::chrono::microseconds>(2 * pause, wait_slice)) {
    usleep(pause.count());
    count_wait(waited, pause, "closed its socket but went on");
  }
}

void client_link::dismiss(bool owes_reply) noexcept {
  constexpr int most_requests = 100'000;
  patience_ = time_to_leave;
  try {
    for (int count = 0; count < most_requests && socket_.is_open(); ++count) {
      if (owes_reply) {
        reply("end");
      }
      const std::optional<std::string_view> line = next_line();
      if (!line) {
        break;
      }
      owes_reply = !text::starts_with(*line, "+");
    }
    wait_for_exit();
  } catch (...) {
    // The run is over, so nothing that the client does now can fail it.
  }
}

}  // namespace is31sim::serve
