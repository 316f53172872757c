#include "testbench/platforms/linux/connection.h"

#include <fmt/format.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <random>
#include <system_error>

#include "testbench/platforms/linux/protocol.h"

namespace is31sim::linux_exec {

// A signal or the timeout ends these early, which drops the request.
bool connection::receive(void* data, std::size_t size) const {
  return size == 0 || recv(socket_.number(), data, size, MSG_WAITALL) == static_cast<ssize_t>(size);
}

bool connection::send(const void* data, std::size_t size) const {
  return size == 0 ||
         ::send(socket_.number(), data, size, MSG_NOSIGNAL) == static_cast<ssize_t>(size);
}

void connection::end_timeout(int thread, int ticket) const {
  ucred peer{};
  socklen_t size = sizeof peer;
  siginfo_t signal{};
  signal.si_code = SI_QUEUE;
  signal.si_value.sival_int = ticket;
  if (getsockopt(socket_.number(), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0) {
    syscall(SYS_rt_tgsigqueueinfo, peer.pid, thread, IS31SIM_SIGNAL, &signal);
  }
}

listener::listener()
    : socket_(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)),
      name_(fmt::format("is31sim-{}-{:08x}", getpid(), std::random_device{}())) {
  sockaddr_un address{};
  address.sun_family = AF_UNIX;
  name_.copy(address.sun_path + 1, name_.size());
  const socklen_t size = offsetof(sockaddr_un, sun_path) + 1 + name_.size();
  if (bind(descriptor(), reinterpret_cast<const sockaddr*>(&address), size) != 0 ||
      listen(descriptor(), SOMAXCONN) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot make a socket for the command");
  }
}

connection listener::accept() const {
  os::descriptor accepted{accept4(descriptor(), nullptr, nullptr, SOCK_CLOEXEC)};
  ucred peer{};
  socklen_t size = sizeof peer;
  // Root's command may have changed to another user.
  if (getsockopt(accepted.number(), SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0 ||
      (peer.uid != geteuid() && geteuid() != 0)) {
    accepted.close();
  }
  // So that a process which is stopped half-way through a request does not hold up the others.
  const timeval patience{30, 0};
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO}) {
    setsockopt(accepted.number(), SOL_SOCKET, option, &patience, sizeof patience);
  }
  return connection{std::move(accepted)};
}

}  // namespace is31sim::linux_exec
