#include "testbench/platforms/runtime/forked_children.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <utility>

namespace is31sim::platforms {
namespace {

constexpr int patience_for_children_ms = 2000;

std::array<int, 2> from_children{-1, -1};  // a pipe, which each holds open
bool has_been_forked = false;

}  // namespace

void watch_for_forks() {
  if (pipe2(from_children.data(), O_CLOEXEC | O_NONBLOCK) == 0) {
    pthread_atfork(nullptr, nullptr, [] { has_been_forked = true; });
  }
}

bool is_forked_child() { return has_been_forked; }

void tell_parent(const std::string& failure) {
  const std::string whole = failure.substr(0, PIPE_BUF - 1);
  [[maybe_unused]] const ssize_t written = write(from_children[1], whole.c_str(), whole.size() + 1);
}

std::optional<std::string> failure_of_a_child() {
  if (from_children[1] < 0) {
    return std::nullopt;
  }
  close(std::exchange(from_children[1], -1));
  pollfd awaited{from_children[0], POLLIN, 0};
  std::array<char, PIPE_BUF + 1> first{};
  if (poll(&awaited, 1, patience_for_children_ms) <= 0 ||
      read(from_children[0], first.data(), PIPE_BUF) <= 0) {
    return std::nullopt;
  }
  return first.data();
}

}  // namespace is31sim::platforms
