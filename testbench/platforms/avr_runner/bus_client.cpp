#include "testbench/platforms/avr_runner/bus_client.h"

#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>

namespace avr_runner {

void bus_client::append(std::string_view verb, ps time, std::string_view words) {
  time_ = std::max(time_, time);
  std::array<char, 24> digits{' '};
  char* end = std::to_chars(digits.begin() + 1, digits.end() - 1, time_).ptr;
  *end++ = ' ';
  unsent_.append(verb).append(digits.data(), end - digits.data()).append(words).push_back('\n');
}

void bus_client::tell(std::string_view verb, ps time, std::string_view words) {
  constexpr std::size_t batch = 16384;
  if (socket_ >= 0) {
    unsent_.push_back('+');
    append(verb, time, words);
    if (unsent_.size() > batch) {
      flush();
    }
  }
}

void bus_client::tell(std::string_view request) {
  if (socket_ >= 0) {
    unsent_.append("+").append(request).push_back('\n');
  }
}

std::string bus_client::ask(std::string_view verb, ps time, std::string_view words) {
  if (socket_ < 0) {
    return verb == "read" ? "0xff" : "ack";
  }
  append(verb, time, words);
  return exchange();
}

void bus_client::greet() {
  if (socket_ >= 0) {
    unsent_ += "hello 1 resets\n";
    exchange();
  }
}

void bus_client::flush() {
  for (std::string_view left = unsent_; !left.empty();) {
    const ssize_t sent = send(socket_, left.data(), left.size(), MSG_NOSIGNAL);
    if (sent < 0) {
      leave();
    }
    left.remove_prefix(sent);
  }
  unsent_.clear();
}

std::string bus_client::exchange() {
  std::fflush(stdout);
  flush();
  std::string reply;
  while (reply.empty() || reply.back() != '\n') {
    std::array<char, 1024> bytes;
    const ssize_t count = read(socket_, bytes.data(), bytes.size());
    if (count <= 0) {
      leave();
    }
    reply.append(bytes.data(), count);
  }
  reply.pop_back();
  if (reply == "end" || reply.rfind("error", 0) == 0) {
    leave();
  }
  return reply;
}

void bus_client::doubt() {
  sure_.reset();
  message_is_sure_ = false;
}

bool bus_client::look_ahead(ps time) {
  doubt();
  if (socket_ < 0) {
    if (time >= alone_until_) {
      leave();
    }
    steady_until_ = alone_until_;
    sure_.set();
    return true;
  }
  const std::string reply = ask("ahead", time);
  if (reply == "reset") {
    steady_until_ = 0;
    return false;
  }
  char* rest = nullptr;
  free_at_ = std::strtoll(reply.c_str() + 2, &rest, 10);
  steady_until_ = std::strtoll(rest, &rest, 10);
  while (*rest != '\0') {
    sure_.set(std::strtoul(rest, &rest, 16));
  }
  return true;
}

void bus_client::print(char character) {
  if (character != '\r') {
    std::putchar(character);
    line_is_open_ = character != '\n';
  }
}

void bus_client::leave() {
  if (line_is_open_) {
    std::putchar('\n');
  }
  std::fflush(stdout);
  _exit(EXIT_SUCCESS);
}

}  // namespace avr_runner
