// The socket on which the preloaded library reaches the board.
#pragma once

#include <cstddef>
#include <string>

#include "testbench/support/os/files.h"

namespace is31sim::linux_exec {

// One request. Its calls return false once the other end has gone.
class connection {
 public:
  explicit connection(os::descriptor socket) : socket_(std::move(socket)) {}

  int descriptor() const { return socket_.number(); }
  bool receive(void* data, std::size_t size) const;
  bool send(const void* data, std::size_t size) const;
  void end_timeout(int thread, int ticket) const;  // of a thread at the other end

 private:
  os::descriptor socket_;
};

// In the abstract namespace, so it leaves no file behind.
class listener {
 public:
  listener();

  const std::string& name() const { return name_; }
  int descriptor() const { return socket_.number(); }
  // One that is dead already if it is another user's.
  connection accept() const;

 private:
  os::descriptor socket_;
  std::string name_;
};

}  // namespace is31sim::linux_exec
