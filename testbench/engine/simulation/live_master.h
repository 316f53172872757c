// A bus master outside this program, such as a simulated processor. It owns time, and needs the
// answer to each byte before it sends the next.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "testbench/engine/simulation/line_painter.h"

namespace is31sim {

struct board_bus;
class circuit;
class timeline;

// Each call first runs the simulation to its time, and may throw run_stopped; a time that has
// passed counts as now. A byte's time is the fall of SCL before its acknowledge. `bus` is an index.
class live_master {
 public:
  // After `stuck` the transaction is over, and the master begins again with a START.
  enum class answer { ack, nack, stuck };

  live_master(timeline& time, circuit& parts, std::deque<board_bus>& buses);

  void run_until(picoseconds time);
  answer start(int bus, picoseconds time);  // waits for a transfer of our own master
  answer address(int bus, picoseconds time, int address, bool is_read);
  answer write(int bus, picoseconds time, std::uint8_t byte);
  // Empty if stuck. A byte that another follows is drawn as acknowledged in any case.
  std::optional<std::uint8_t> read(int bus, picoseconds time, bool acknowledged);
  answer stop(int bus, picoseconds time);
  void let_go();  // of every bus, with no STOP: the master has been reset

  // An address with no device is acknowledged too, so that the master shows what it would send.
  void answer_every_address();

  // What is certain if the master does nothing but write to these addresses.
  struct outlook {
    picoseconds until;           // no fault, chip event or timed step comes before it
    std::vector<int> addresses;  // a write that begins now is acknowledged in full
  };
  outlook look_ahead(int bus);  // waits as start() does

  // Runs `action` now, or else after the STOP that frees the buses.
  void when_free(const std::function<void()>& action);
  void watch_lines(model::line_observer& observer, int bus) { ports_[bus].lines.watch(observer); }

 private:
  struct port {
    line_painter lines;
    bool holds_bus = false;
    bool is_overheard = false;  // the present message is answered by answer_every_address()
    model::measured_timing measured;
  };

  void wait_for_own_master(int bus);
  bool has_lost(int bus);
  void release(int bus);
  answer end_byte(int bus, bool acknowledged);
  bool is_sure_to_answer(int bus, int address);

  timeline& timeline_;
  circuit& parts_;
  std::deque<board_bus>& buses_;
  std::vector<port> ports_;
  std::vector<std::function<void()>> waiting_;
  bool answers_every_address_ = false;
};

}  // namespace is31sim
