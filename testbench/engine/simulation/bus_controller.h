// One of the board's I2C peripherals: a queue of transfers, and the master and the wires that carry
// them.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "models/i2c/bit_slave.h"
#include "testbench/engine/simulation/board_spec.h"
#include "testbench/engine/simulation/bus_pins.h"
#include "testbench/engine/simulation/run_observer.h"
#include "testbench/engine/simulation/site_book.h"

namespace is31sim {

class bus_controller {
 public:
  bus_controller(int bus_index, kernel& owner, board_link& link, site_book& sites,
                 const bus_spec& bus, bool on_pins);

  void watch(run_observer& observer) { observers_.push_back(&observer); }
  void watch_lines(model::line_observer& observer);
  bus_pins* pins() const { return pins_.get(); }

  double clock_hz() const { return clock_hz_; }
  bool clock_is_assumed() const { return clock_is_assumed_; }
  const model::master_timing& timing() const { return timing_; }
  void set_clock(double hertz);

  // The caller waits, so the request and its stack stay as they are.
  void submit(const transfer_request& request, std::optional<transfer_status>& outcome);
  void submit(const transfer_request& request, std::function<void(transfer_status)> done);
  // Cuts the transfer under way off where it is, and forgets the rest.
  void abandon();
  bool is_busy() const { return is_busy_; }
  rules::site current_site();

  // At transaction level the master runs ahead of the kernel; on pins the kernel steps it.
  picoseconds next_step() const {
    return is_busy() && !pins_ ? master_->next_step() : model::never;
  }
  void step(picoseconds horizon) { master_->step(horizon); }
  void interrupt() { master_->interrupt(); }
  picoseconds end_time() const { return master_->end_time(); }
  void complete();  // at end_time()

  void stick(picoseconds duration);
  bool is_stuck() const { return master_->is_stuck(kernel_.now()); }
  // Holds or frees SDA as the fault has it. While our master has the bus, it does so itself.
  void follow_stuck_fault();
  // Tells the observers of a transfer that the stuck bus has just ended.
  void report_lost(picoseconds begin, const transfer_request* request) const;

 private:
  struct job {
    transfer_request request;
    site_finder* finder = nullptr;
    std::optional<rules::site> site;
    std::optional<transfer_status>* outcome = nullptr;
    std::vector<i2c_message> kept_messages;
    std::function<void(transfer_status)> done;
  };

  job& add_job(const transfer_request& request);
  void begin_first_job();

  int bus_index_;
  kernel& kernel_;
  board_link& link_;
  site_book& sites_;
  model::timing_overrides overrides_;
  picoseconds overhead_;
  double clock_hz_;
  bool clock_is_assumed_;
  model::master_timing timing_;

  model::bit_slave slave_;
  std::unique_ptr<bus_pins> pins_;
  std::unique_ptr<bus_wire> drawn_wire_;
  std::unique_ptr<bus_master> master_;
  bool is_busy_ = false;
  job first_job_;  // kept apart, since it is nearly always alone
  std::deque<job> later_jobs_;
  picoseconds first_job_began_{0};
  std::vector<run_observer*> observers_;
};

}  // namespace is31sim
