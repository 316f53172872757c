// The runner's end of the bus protocol. Times are in picoseconds.
#pragma once

#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>

namespace avr_runner {

using ps = std::int64_t;

class bus_client {
 public:
  // With no socket, -1, everything is acknowledged until `alone_until`.
  bus_client(int socket, ps alone_until) : socket_(socket), alone_until_(alone_until) {}

  // A time that another request has passed counts as that one's. ask() ends the process when the
  // run is over.
  void tell(std::string_view verb, ps time, std::string_view words = "");
  std::string ask(std::string_view verb, ps time, std::string_view words = "");
  void tell(std::string_view request);
  void greet();

  bool look_ahead(ps time);  // false if the processor is to be reset
  ps free_at() const { return free_at_; }
  ps steady_until() const { return steady_until_; }
  bool is_sure(ps time) const { return time < steady_until_ && sure_.any(); }
  bool is_sure(ps time, unsigned address) const { return time < steady_until_ && sure_[address]; }
  bool message_is_sure(ps time) const { return time < steady_until_ && message_is_sure_; }
  void begin_sure_message() { message_is_sure_ = true; }
  void doubt();

  void print(char character);  // from a UART
  [[noreturn]] void leave();

 private:
  void append(std::string_view verb, ps time, std::string_view words);
  std::string exchange();
  void flush();

  int socket_;
  ps alone_until_;
  ps time_ = 0;
  std::string unsent_;
  ps free_at_ = 0;
  ps steady_until_ = 0;
  std::bitset<128> sure_;
  bool message_is_sure_ = false;
  bool line_is_open_ = false;
};

}  // namespace avr_runner
