// What stands behind is31sim::monitor.
//
// A user's initiators run ahead of their kernel, each by its own amount, but rules and waveforms
// need facts in order of time. So the monitor keeps a board of its own with the same chips, repeats
// the traffic and the pins there, and lets it follow only as far as the user's kernel has come.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/api/monitor/bus_mirror.h"
#include "testbench/api/monitor/inventory.h"
#include "testbench/session/batch.h"

namespace is31sim::detail {

// Nothing here throws into the user's kernel: an error is printed, and ends the monitoring.
class monitored_run : public std::enable_shared_from_this<monitored_run> {
 public:
  monitored_run(std::string name, std::vector<i2c_bus*> buses, const std::string& options);

  void start();
  int finish();
  bool has_ended() const { return status_.has_value(); }

 private:
  class tap;
  struct chip_inputs {
    bool sdb = true;
    bool iicrst = false;
    std::vector<led_fault> faults;
  };

  template <typename Work>
  void guarded(Work work);
  void watch_chips(const std::vector<chip_model*>& chips);
  void repeat_inputs(int chip, const model::chip_core& real, picoseconds time);
  void repeat_message(int bus_index, const model::tlm_message& message);
  void note_master();
  bool firmware_would_go_on() const;

  std::string name_;
  std::vector<i2c_bus*> buses_;
  session::common_options options_;
  std::optional<int> status_;

  sender_sites sites_;
  std::deque<bus_mirror> mirrors_;
  std::vector<chip_inputs> inputs_;  // as last repeated
  std::vector<sc_core::sc_process_handle> masters_;
  std::optional<model::kernel_time> clock_;
  bool on_pins_ = false;
  std::optional<session::batch> batch_;
  std::unique_ptr<session::run> run_;
};

}  // namespace is31sim::detail
