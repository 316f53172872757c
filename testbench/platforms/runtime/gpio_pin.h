// A microcontroller's pin: a direction, an output latch and an edge interrupt.
#pragma once

#include <functional>
#include <initializer_list>
#include <string>

namespace is31sim::platforms {

class gpio_pin {
 public:
  enum class pull { none, up, down };
  using edge_handler = std::function<void(bool level)>;

  // The present board's pin with these spellings, of which the board's `gpio` tables may use any.
  static gpio_pin& named(std::initializer_list<std::string> spellings);

  explicit gpio_pin(std::string name) : name_(std::move(name)) {}

  // An output drives its latch, which starts low. An input lets go of the line.
  void make_output();
  void make_input(pull resistor);
  bool is_configured() const { return is_configured_; }

  // Sets the latch, which reaches the line only while the pin is an output.
  void write(bool level);
  bool latch() const { return latch_; }
  bool read() const;

  void on_edge(bool rising, bool falling, edge_handler handler);
  void ignore_edges();

 private:
  std::string name_;
  bool is_configured_ = false;
  bool is_output_ = false;
  bool latch_ = false;
  bool on_rising_ = false;
  bool on_falling_ = false;
  edge_handler handler_;
};

}  // namespace is31sim::platforms
