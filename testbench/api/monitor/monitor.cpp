#include <is31sim/monitor.h>

#include "testbench/api/monitor/monitored_run.h"
#include "testbench/session/console.h"

namespace is31sim {

monitor::monitor(const sc_core::sc_module_name& name, i2c_bus& bus, const std::string& options)
    : monitor(name, std::vector{&bus}, options) {}

monitor::monitor(const sc_core::sc_module_name& name, const std::vector<i2c_bus*>& buses,
                 const std::string& options)
    : sc_module(name),
      run_(std::make_shared<detail::monitored_run>(this->name(), buses, options)) {}

monitor::~monitor() {
  if (!run_->has_ended()) {
    session::warn("finish() was never called on the monitor, so there is no verdict and no file.");
  }
}

void monitor::start_of_simulation() { run_->start(); }

int monitor::finish() { return run_->finish(); }

}  // namespace is31sim
