// The one loop that moves time: the masters, then the kernel, then whatever has come due.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "testbench/engine/simulation/bus_controller.h"
#include "testbench/engine/simulation/kernel.h"

namespace is31sim {

class timeline final : public model::chip_observer {
 public:
  timeline(kernel& owner, const model::chip_list& chips, std::optional<picoseconds> limit);

  void add(bus_controller& bus) { buses_.push_back(&bus); }

  picoseconds now() const { return kernel_.now(); }
  // The first time at which an action is due, a chip has an event, or the run is over.
  picoseconds next_surprise() const;
  picoseconds quiet_until() const;
  picoseconds next_visible_change() const;
  picoseconds waits_until() const { return wait_ends_; }

  // These throw run_stopped, and text::input_error past the longest run.
  void run_until(picoseconds time);
  bool run_until(const std::function<bool()>& done, picoseconds deadline);
  void run_until_set(const std::optional<transfer_status>& outcome);

  void at(picoseconds time, std::function<void()> action);
  void look_at(picoseconds time, std::function<void()> look);
  void on_intb(std::function<void(int chip, bool level)> changed);
  static void request_stop();
  static bool stop_is_requested();

  void on_event(const model::chip_core& chip, const model::chip_event& event) override;
  bool follows_bursts() const override { return false; }

 private:
  struct intb_edge {
    picoseconds time;
    int chip;
    bool level;
  };

  void dispatch() {
    kernel_.elaborate();
    while (next_stop() <= kernel_.now()) {
      run_first_due();
    }
  }
  void run_first_due();

  void advance(picoseconds deadline);
  picoseconds step_masters(picoseconds target);
  picoseconds next_stop() const {
    picoseconds next = next_callback_;
    for (const bus_controller* bus : buses_) {
      next = std::min(next, bus->end_time());
    }
    return next;
  }
  void find_next_callback();

  kernel& kernel_;
  std::vector<bus_controller*> buses_;
  const model::chip_list& chips_;
  picoseconds limit_;
  bus_controller* stepping_ = nullptr;  // the bus whose master ran last
  std::multimap<picoseconds, std::function<void()>> actions_;
  std::multiset<picoseconds> looks_;  // the times of those that change nothing
  picoseconds wait_ends_{0};
  std::function<void(int, bool)> intb_changed_;
  std::deque<intb_edge> intb_edges_;
  picoseconds next_callback_ = model::never;  // the first of the actions and edges
};

}  // namespace is31sim
