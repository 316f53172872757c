// The port pins that the board wires to the chips.
#pragma once

#include <avr_ioport.h>

#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "testbench/platforms/avr_runner/processor.h"

namespace avr_runner {

struct wire {
  enum class role { output, input, bus_line };
  role use;
  char port;
  unsigned bit;
  std::string name;  // the board's
};

class wired_pins {
 public:
  // Throws std::runtime_error for a port that the processor lacks.
  wired_pins(processor& cpu, bus_client& bus, const std::vector<wire>& wires,
             std::function<void()> on_change);
  wired_pins(const wired_pins&) = delete;

  void send_outputs();
  void fetch_inputs(ps time);

 private:
  struct pin {
    wire wiring;
    avr_ioport_t* port;
    wired_pins* owner;
    char driven = 'z';
    bool is_stale = true;  // a bus line is asked for only when the firmware reads it
    avr_io_read_t read_port = nullptr;
    void* read_context = nullptr;
  };

  void fetch(pin& line, ps time);
  void watch_reads(pin& line);

  processor& cpu_;
  bus_client& bus_;
  std::function<void()> on_change_;
  std::deque<pin> pins_;
};

}  // namespace avr_runner
